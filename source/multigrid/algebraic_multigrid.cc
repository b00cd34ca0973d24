#include <Epetra_Vector.h>
#include <ml_MultiLevelPreconditioner.h>

#include "base/errors.h"
#include "multigrid/algebraic_multigrid.h"

namespace dealvem::internal
{
  namespace
  {
    /**
     * ML takes four times the iterations on entries of 1e-12, which are usual in porous media. So
     * scale until no diagonal entry is small, and return the factor. The unit rows of constrained
     * DoFs stay.
     */
    double
    scale_up(Epetra_CrsMatrix &matrix)
    {
      Epetra_Vector diagonal(matrix.RowMap());
      matrix.ExtractDiagonalCopy(diagonal);
      double smallest = 1;
      diagonal.MinValue(&smallest);
      if (!(smallest > 0 && smallest < 0.1))
        return 1;
      for (int i = 0; i < matrix.NumMyRows(); ++i)
        diagonal[i] = matrix.NumMyEntries(i) == 1 && diagonal[i] == 1 ?
                        1 :
                        std::ldexp(1., -std::ilogb(smallest));
      matrix.LeftScale(diagonal);
      return std::ldexp(1., -std::ilogb(smallest));
    }
  } // namespace

  AlgebraicMultigrid::AlgebraicMultigrid(Epetra_CrsMatrix &matrix, Settings new_settings)
    : settings(std::move(new_settings))
    , scale(scale_up(matrix))
  {
    Teuchos::ParameterList list;
    ML_Epetra::SetDefaults("SA", list);
    list.set("ML output", 0);
    list.set("initialize random seed", true);
    list.set("PDE equations", static_cast<int>(settings.n_components));
    list.set("aggregation: type", "Uncoupled");
    list.set("aggregation: threshold", settings.aggregation_threshold);
    // Without this, the threshold applies to single entries, and the count for elasticity grows
    // with the mesh.
    if (settings.n_components > 1)
      list.set("aggregation: block scaling", true);
    list.set("smoother: type", "Chebyshev");
    list.set("smoother: sweeps", 2);
    list.set("smoother: Chebyshev alpha", 10.);
    list.set("coarse: max size", 2000);
    list.set("prec type", settings.w_cycle ? "MGW" : "MGV");

    if (settings.n_modes > 0)
      {
        // ML refuses a null pointer from a rank with no rows.
        settings.near_null_space.push_back(0);
        list.set("null space: type", "pre-computed");
        list.set("null space: dimension", static_cast<int>(settings.n_modes));
        list.set("null space: vectors", settings.near_null_space.data());
      }
    hierarchy = std::make_unique<ML_Epetra::MultiLevelPreconditioner>(matrix, list);
    require(
      hierarchy->IsPreconditionerComputed() != 0,
      "Trilinos ML could not build its hierarchy. Check that the matrix is positive definite.");
  }

  AlgebraicMultigrid::~AlgebraicMultigrid() = default;

  void
  AlgebraicMultigrid::vmult(DistributedVector &dst, const DistributedVector &src) const
  {
    const Epetra_Vector from(
      View, hierarchy->OperatorRangeMap(), const_cast<double *>(src.begin()));
    Epetra_Vector to(View, hierarchy->OperatorDomainMap(), dst.begin());
    hierarchy->ApplyInverse(from, to);
    if (scale != 1)
      to.Scale(scale);
  }
} // namespace dealvem::internal
