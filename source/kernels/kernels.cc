#include <cstdlib>
#include <string>

#include "base/errors.h"
#include "kernels/kernels.h"

namespace dealvem::internal
{
  namespace
  {
    const Kernels &
    choose_kernels()
    {
      const char       *variable = std::getenv("DEALVEM_INSTRUCTION_SET");
      const std::string limit    = variable != nullptr ? variable : "avx512";
      require(limit == "baseline" || limit == "avx2" || limit == "avx512",
              "DEALVEM_INSTRUCTION_SET is '",
              limit,
              "'. Use baseline, avx2 or avx512.");
#ifdef __x86_64__
      if (limit == "avx512" && __builtin_cpu_supports("avx512vl") &&
          __builtin_cpu_supports("avx512dq"))
        return avx512_kernels;
      if (limit != "baseline" && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return avx2_kernels;
#endif
      return baseline_kernels;
    }
  } // namespace

  const Kernels &
  kernels()
  {
    static const Kernels &chosen = choose_kernels();
    return chosen;
  }
} // namespace dealvem::internal
