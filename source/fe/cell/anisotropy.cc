#include "base/errors.h"
#include "base/instantiation.h"
#include "fe/cell/anisotropy.h"

namespace dealvem::internal
{
  template <int dim>
  void
  CellAnisotropy<dim>::reinit(const Matrix<dim> &new_whitening, const Matrix<dim> &new_coefficient)
  {
    whitening               = new_whitening;
    coefficient             = new_coefficient;
    spans                   = invert(whitening);
    spread                  = 1 / std::abs(determinant(whitening));
    const Matrix<dim> round = whitening * coefficient * transpose(whitening);
    mean                    = trace(round) / dim;
    eigenvalues.fill(mean);
    direction = 0;
    if (is_nearly_isotropic(round))
      return;
    const auto pairs = eigenvectors(symmetrize(round / mean));
    for (unsigned int k = 0; k < dim; ++k)
      eigenvalues[k] = mean * std::max(pairs[k].first, 1e-14);
    direction = spans * pairs[0].second;
  }

  unsigned int
  n_extra_points_for(const double ratio)
  {
    unsigned int n = 0;
    for (double limit = 40; ratio > limit && n < 5; limit *= 100)
      ++n;
    return n;
  }

  template <int dim>
  Matrix<dim>
  checked_directions(const Matrix<dim> &coefficient)
  {
    if (coefficient == Matrix<dim>())
      return identity<dim>();
    const double                          mean       = trace(coefficient / dim);
    const dealii::SymmetricTensor<2, dim> directions = symmetrize(coefficient / mean);
    require(mean > 0 && (coefficient / mean - Matrix<dim>(directions)).norm() <= 1e-10 &&
              eigenvalues(directions).back() >= -1e-7,
            "A diffusion tensor must be finite, symmetric and positive semidefinite, but is ",
            coefficient,
            '.');
    return directions;
  }

  DEALVEM_INSTANTIATE(checked_directions);
  template class CellAnisotropy<2>;
  template class CellAnisotropy<3>;
} // namespace dealvem::internal
