#ifndef dealvem_tests_equations_orders_h
#define dealvem_tests_equations_orders_h

#include "tests.h"

inline void
check_orders(const std::function<DiffusionEquation<2>(const Mesh &)> &make_equation,
             const double                                             l2_loss_at_2 = 0)
{
  const WaveSolution exact;
  Mesh               coarse, fine;
  PolygonalGridGenerator::voronoi(coarse, 100);
  PolygonalGridGenerator::voronoi(fine, 1600);
  colorize(coarse);
  colorize(fine);
  for (unsigned int degree = 1; degree <= 4; ++degree)
    {
      const Solved a = solve_and_compare(coarse, FE_VEM<2>(degree), make_equation(coarse), exact),
                   b = solve_and_compare(fine, FE_VEM<2>(degree), make_equation(fine), exact);
      const double halvings = 2;
      const double l2_order = std::log2(a.l2 / b.l2) / halvings,
                   h1_order = std::log2(a.h1 / b.h1) / halvings;
      check_close(l2_order,
                  degree + 1 - (degree == 2 ? l2_loss_at_2 : 0),
                  0.35,
                  concat("the L2 order at degree ", degree));
      check_close(h1_order, degree, 0.25, concat("the H1 order at degree ", degree));
      print("degree ",
            degree,
            ": log10 of the L2 error ",
            log10_of(b.l2),
            ", orders ",
            decimals(l2_order, 2),
            " in L2 and ",
            decimals(h1_order, 2),
            " in H1");
    }
}

#endif
