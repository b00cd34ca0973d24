#ifndef dealvem_numerics_solve_deflation_h
#define dealvem_numerics_solve_deflation_h

#include "parallel/distributed_vector.h"

namespace dealvem::internal
{
  /**
   * Q A Qᵀ + σ u uᵀ with Q = I - u vᵀ and u · v = 1.
   *
   * Round-off leaves no singular system quite consistent, and CG wanders off once only that part of
   * the residual is left. So a matrix with the kernel v takes this form, and its preconditioner the
   * one with v, u and 1 / σ. Their product is the same as before, but has the eigenvalue 1 for v.
   */
  template <typename Operator>
  class Deflated
  {
  public:
    Deflated(const Operator          &a,
             const DistributedVector &u,
             const DistributedVector &v,
             const double             sigma)
      : a(a)
      , u(u)
      , v(v)
      , sigma(sigma)
    {}

    void
    vmult(DistributedVector &dst, const DistributedVector &src) const
    {
      const double part = u * src;
      rest              = src;
      rest.add(-part, v);
      a.vmult(dst, rest);
      dst.add(sigma * part - v * dst, u);
    }

    const Operator &a;

  private:
    const DistributedVector  &u, &v;
    double                    sigma;
    mutable DistributedVector rest;
  };

  template <typename Operator>
  const Operator &
  undeflated(const Operator &a)
  {
    return a;
  }

  template <typename Operator>
  const Operator &
  undeflated(const Deflated<Operator> &deflated)
  {
    return deflated.a;
  }
} // namespace dealvem::internal

#endif
