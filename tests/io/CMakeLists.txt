dealvem_pickup_tests()
