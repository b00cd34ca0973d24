#ifndef dealvem_equations_diffusion_kernel_h
#define dealvem_equations_diffusion_kernel_h

#include <dealvem/numerics/diffusion_equation.h>

#include "base/errors.h"
#include "equations/kernel_tools.h"
#include "fe/repeated_shapes.h"

namespace dealvem::internal
{
  /// The functions of a DiffusionEquation that hold on one material. Each may be null.
  template <int dim>
  struct CellCoefficients
  {
    CellCoefficients() = default;
    CellCoefficients(const DiffusionEquation<dim> &equation, dealii::types::material_id material);

    const dealii::Function<dim>          *rhs = nullptr, *diffusion = nullptr, *reaction = nullptr;
    const dealii::TensorFunction<2, dim> *diffusion_tensor = nullptr;
    const dealii::TensorFunction<1, dim> *advection        = nullptr;
  };

  /// The Neumann or Robin condition of a face.
  template <int dim>
  struct FluxCondition
  {
    FluxCondition(const DiffusionEquation<dim> &equation,
                  const DoFCell<dim>           &cell,
                  unsigned int                  face);

    const char *
    value_name() const
    {
      return coefficient != nullptr ? "Robin value" : "Neumann value";
    }

    /// Null if there is no such condition, or for the coefficient, no Robin condition.
    const dealii::Function<dim> *value = nullptr, *coefficient = nullptr;
    /// Each cell of an inner face takes half.
    double share = 1;
  };

  /// Throws unless b is finite.
  template <int dim>
  void
  evaluate_advection(const dealii::TensorFunction<1, dim> &advection,
                     const Points<dim>                    &points,
                     std::vector<dealii::Tensor<1, dim>>  &velocities)
  {
    velocities.resize(points.size());
    advection.value_list(points, velocities);
    for (unsigned int q = 0; q < points.size(); ++q)
      require(std::isfinite(velocities[q].norm()),
              "The advection is NaN or infinite at ",
              points[q],
              '.');
  }

  /// The coefficient k at some points, checked.
  template <int dim>
  class DiffusionValues
  {
  public:
    void
    evaluate(const CellCoefficients<dim> &equation, const Points<dim> &points);

    /// Whether k is one number at all the points, or one tensor.
    bool is_constant = true, is_uniform = true;
    /// The means of k and of trace(k) / dim.
    Matrix<dim> mean_tensor;
    double      mean = 1;
    /// The largest eigenvalue of k at any of the points over the smallest at any.
    double                              contrast = 1;
    std::vector<dealii::Tensor<2, dim>> tensors;

  private:
    std::vector<double> scalars;
  };

  /// τ of the streamline diffusion. The diffusion across a thin cell bounds the first, but does not
  /// hold the functions that are constant across it. So the stabilisation takes the second.
  struct StreamlineWeights
  {
    double tau, tau_along;
  };

  /// The cell systems of a DiffusionEquation. Constant data need no quadrature.
  template <int dim>
  class DiffusionKernel
  {
  public:
    /// A @p load_shift is added to f.
    explicit DiffusionKernel(const DiffusionEquation<dim> &equation, const double load_shift = 0)
      : equation(&equation)
      , load_shift(load_shift)
    {}

    CellTraits
    operator()(const DoFCell<dim> &cell, Dense &matrix, std::vector<double> &rhs);

    /// For a LowRankWorker: a cell's number of pairs, which is 0 unless its matrix is a constant
    /// times that of the Laplacian.
    unsigned int
    count_pairs(const DoFCell<dim> &cell) const;
    CellTraits
    get_low_rank_form(const DoFCell<dim> &cell, Dense &rows, std::vector<double> &rhs);

  private:
    LocalSpace<dim> &
    space()
    {
      return spaces.space();
    }

    void
    move_to(const DoFCell<dim> &cell, std::vector<double> &rhs);
    void
    add_faces(const DoFCell<dim> &cell, Dense &matrix, std::vector<double> &rhs);
    void
    need_quadrature();
    void
    add_diffusion(Dense &matrix);
    void
    add_reaction(Dense &matrix);
    void
    add_load(std::vector<double> &rhs);

    /// Completes the upper triangle. False if b is zero on the cell.
    bool
    add_advection(Dense &matrix, std::vector<double> &rhs);

    /// For the #velocities.
    StreamlineWeights
    streamline_weights();

    /// Add div(Π⁰ k Π⁰∇φ) times @p factor to @p table, which has a row for each point.
    void
    add_divergence(double factor, Dense &table);
    void
    add_face(unsigned int              face,
             const FluxCondition<dim> &condition,
             Dense                    &matrix,
             std::vector<double>      &rhs);
    /// Fill #gram with those of all entries of k.
    void
    diffusion_gram();

    const DiffusionEquation<dim>       *equation;
    double                              load_shift;
    CellCoefficients<dim>               on_cell;
    RepeatedShapes<dim>                 spaces;
    bool                                has_quadrature = false;
    DiffusionValues<dim>                diffusion;
    std::vector<double>                 values, coefficients;
    FaceRule<dim>                       face_rule;
    Dense                               gram, weighted, work;
    std::vector<dealii::Tensor<1, dim>> velocities;
    Dense                               shapes, transport, residual;
  };
} // namespace dealvem::internal

#endif
