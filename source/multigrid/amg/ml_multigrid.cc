#include "base/errors.h"
#include "lac/sparse/trilinos_matrices.h"
#include "multigrid/amg/ml_multigrid.h"

#ifdef DEALVEM_WITH_EPETRA
#  include <Epetra_CrsMatrix.h>
#  include <ml_amesos.h>
#  include <ml_epetra_utils.h>
#  include <ml_include.h>
#endif

namespace dealvem::internal
{
  void
  MLMultigrid::require_available()
  {
    require(is_available(),
            "This dealvem was built without Trilinos ML. Take the coarse solver 'aggregation', or "
            "configure with DEALVEM_WITH_EPETRA=ON.");
  }

#ifdef DEALVEM_WITH_EPETRA
  bool
  MLMultigrid::is_available()
  {
    return true;
  }

  namespace
  {
    /**
     * ML takes four times the iterations on entries of 1e-12, which are usual in porous media. So
     * scale until no diagonal entry is small, and return the factor. The unit rows of constrained
     * DoFs stay.
     */
    double
    scale_up(DistributedMatrix &matrix)
    {
      const std::vector<double> diagonal = matrix.diagonal();
      const double              smallest = dealii::Utilities::MPI::min(
        diagonal.empty() ? 1. : *std::min_element(diagonal.begin(), diagonal.end()),
        matrix.communicator());
      if (!(smallest > 0 && smallest < 0.1))
        return 1;
      const double scale = std::ldexp(1., -std::ilogb(smallest));
      for (unsigned int i = 0; i < matrix.n_rows(); ++i)
        if (matrix.starts[i + 1] - matrix.starts[i] > 1 || diagonal[i] != 1)
          for (std::size_t k = matrix.starts[i]; k < matrix.starts[i + 1]; ++k)
            matrix.values[k] *= scale;
      return scale;
    }
  } // namespace

  struct MLMultigrid::Hierarchy
  {
    static constexpr int max_levels = 12;

    explicit Hierarchy(DistributedMatrix &entries)
      : scale(scale_up(entries))
      , matrix(to_epetra(entries))
    {
      ML_Set_PrintLevel(0);
      ML_set_random_seed(1);
      ML_Create2(&levels, max_levels, entries.communicator());
      ML_Aggregate_Create(&aggregation);
    }

    ~Hierarchy()
    {
      ML_Aggregate_Destroy(&aggregation);
      ML_Destroy(&levels);
    }

    double                            scale;
    std::unique_ptr<Epetra_CrsMatrix> matrix;
    ML                               *levels      = nullptr;
    ML_Aggregate                     *aggregation = nullptr;
  };

  // ML's C interface, because its parameter list cannot set the two drop tolerances apart.
  MLMultigrid::MLMultigrid(DistributedMatrix entries, Settings settings)
    : hierarchy(std::make_unique<Hierarchy>(entries))
  {
    Epetra_CrsMatrix &matrix      = *hierarchy->matrix;
    ML               *levels      = hierarchy->levels;
    ML_Aggregate     *aggregation = hierarchy->aggregation;

    // The first is faster, but throws a string at 64-bit indices.
    if (matrix.RowMap().GlobalIndicesInt())
      ML_Operator_WrapEpetraCrsMatrix(&matrix, levels->Amat);
    else
      ML_Operator_WrapEpetraMatrix(&matrix, levels->Amat);
    ML_Set_SpectralNormScheme_Calc(levels);
    ML_Set_SpectralNorm_Iterations(levels, 10);
    ML_Aggregate_Set_CoarsenScheme_Uncoupled(aggregation);
    ML_Aggregate_Set_MaxCoarseSize(aggregation, 2000);
    ML_Aggregate_Set_Threshold(aggregation, settings.aggregation_threshold);
    // Lumping small entries into the diagonal would spoil all modes but one constant, and make the
    // count for elasticity grow with the mesh.
    aggregation->drop_tol_for_smoothing = 0;

    // A null pointer stands for constants, so a rank with no rows needs one entry.
    settings.near_null_space.push_back(0);
    ML_Aggregate_Set_NullSpace(aggregation,
                               settings.n_components,
                               settings.n_modes > 0 ? settings.n_modes : settings.n_components,
                               settings.n_modes > 0 ? settings.near_null_space.data() : nullptr,
                               matrix.NumMyRows());
    const int coarsest =
      ML_Gen_MultiLevelHierarchy_UsingAggregation(levels, 0, ML_INCREASING, aggregation) - 1;
    if (coarsest == 0)
      {
        factor = std::make_unique<SparseFactor>(entries, settings.dim);
        return;
      }
    const int degree = static_cast<int>(settings.smoother_degree);
    for (int level = 0; level < coarsest; ++level)
      ML_Gen_Smoother_Cheby(
        levels, level, ML_BOTH, /*eigenvalue ratio*/ 2.5 * degree * degree, degree);
    ML_Gen_Smoother_Amesos(levels, coarsest, ML_AMESOS_KLU, -1, 0, 0);
    // Aggregates are large, so a second visit to the coarser levels costs little and saves
    // iterations.
    ML_Gen_Solver(levels, ML_MGW, 0, coarsest);
  }

  void
  MLMultigrid::vmult(DistributedVector &dst, const DistributedVector &src) const
  {
    if (factor)
      factor->vmult(dst, src);
    else
      ML_Solve_MGV(hierarchy->levels, const_cast<double *>(src.begin()), dst.begin());
    if (hierarchy->scale != 1)
      dst *= hierarchy->scale;
  }

#else
  bool
  MLMultigrid::is_available()
  {
    return false;
  }

  struct MLMultigrid::Hierarchy
  {
  };

  MLMultigrid::MLMultigrid(DistributedMatrix /*matrix*/, Settings /*settings*/)
  {
    require_available();
  }

  void
  MLMultigrid::vmult(DistributedVector & /*dst*/, const DistributedVector & /*src*/) const
  {
    require_available();
  }
#endif

  MLMultigrid::~MLMultigrid() = default;
} // namespace dealvem::internal
