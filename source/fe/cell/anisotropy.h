#ifndef dealvem_fe_cell_anisotropy_h
#define dealvem_fe_cell_anisotropy_h

#include <deal.II/base/symmetric_tensor.h>

#include <array>

namespace dealvem::internal
{
  template <int dim>
  using Matrix = dealii::Tensor<2, dim>;

  template <int dim>
  Matrix<dim>
  identity()
  {
    return dealii::unit_symmetric_tensor<dim>();
  }

  /// A cell with no larger elongation has no strong direction, and takes no extra points.
  constexpr double max_surely_round_elongation = 1.05;

  /**
   * How many Gauss points more the data need in each direction, for this CellAnisotropy::ratio(). A
   * load may be so many times as large as its sum across a layer, which alone drives the functions
   * that are constant across it. Each point gains about two digits.
   */
  unsigned int
  n_extra_points_for(double ratio);

  /// Whether the eigenvalues of a positive @p matrix are within a factor of about ten.
  template <int dim>
  bool
  is_nearly_isotropic(const Matrix<dim> &matrix)
  {
    return determinant(matrix / (trace(matrix) / dim)) > 0.2;
  }

  /// @p k with the trace dim. A number gives exactly the identity.
  template <int dim>
  Matrix<dim>
  directions_of(const Matrix<dim> &k)
  {
    return k == k[0][0] * identity<dim>() ? identity<dim>() : k / trace(k / dim);
  }

  /// A user's @p coefficient with the trace dim, or the identity if it is zero. Throws unless it is
  /// symmetric and positive semidefinite.
  template <int dim>
  Matrix<dim>
  checked_directions(const Matrix<dim> &coefficient);

  /**
   * A diffusion coefficient K as a cell sees it. Let C be the cell's covariance, the mean of
   * (x - c)(x - c)ᵀ about its centroid c. In coordinates with the covariance 1 the cell is round,
   * and the coefficient has the eigenvalues λ of C⁻¹K. So a thin cell and an anisotropic
   * coefficient are one case.
   */
  template <int dim>
  class CellAnisotropy
  {
  public:
    /// The round coordinates are @p new_whitening (x - c), so C⁻¹ = WᵀW.
    void
    reinit(const Matrix<dim> &new_whitening, const Matrix<dim> &new_coefficient);

    Matrix<dim>
    covariance() const
    {
      return spans * transpose(spans);
    }

    /// √(nᵀCn), which is 0.29 times the thickness of a box.
    double
    spread_along(const dealii::Tensor<1, dim> &normal) const
    {
      return (normal * spans).norm();
    }

    /// The square of the aspect ratio, if K is a number.
    double
    ratio() const
    {
      return eigenvalues.front() / eigenvalues.back();
    }

    /// By more than this factor, a strong direction's eigenvalue stands out.
    static constexpr double strong_ratio = 10;

    /// As a plate has, and a needle has not.
    bool
    has_strong_direction() const
    {
      return eigenvalues[0] > strong_ratio * eigenvalues[1];
    }

    unsigned int
    n_extra_points() const
    {
      return n_extra_points_for(ratio());
    }

    Matrix<dim> whitening, coefficient;
    /// W⁻¹.
    Matrix<dim> spans;
    /// The mean of the λ, and √det C.
    double mean = 0, spread = 0;
    /// In falling order. If they are close, each is given as their #mean.
    std::array<double, dim> eigenvalues = {};
    /// Along this d, with dᵀC⁻¹d = 1, a change costs the most energy. Zero if the λ are close.
    dealii::Tensor<1, dim> direction;
  };
} // namespace dealvem::internal

#endif
