#ifndef dealvem_examples_step_6_corner_solution_h
#define dealvem_examples_step_6_corner_solution_h

#include <deal.II/base/function.h>

// u = r^(2/3) sin(2θ/3), which is harmonic and singular at the corner of the L.
class CornerSolution : public dealii::Function<2>
{
public:
  double
  value(const dealii::Point<2> &x, unsigned int = 0) const override
  {
    return std::cbrt(x.square()) * std::sin(2 * angle(x) / 3);
  }

  dealii::Tensor<1, 2>
  gradient(const dealii::Point<2> &x, unsigned int = 0) const override
  {
    return 2 / (3 * std::cbrt(x.norm())) *
           dealii::Point<2>(-std::sin(angle(x) / 3), std::cos(angle(x) / 3));
  }

private:
  static double
  angle(const dealii::Point<2> &x)
  {
    return std::atan2(x[1], x[0]) + (x[1] < 0 ? 2 * dealii::numbers::PI : 0);
  }
};

#endif
