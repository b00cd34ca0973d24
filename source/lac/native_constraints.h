#ifndef dealvem_lac_native_constraints_h
#define dealvem_lac_native_constraints_h

#include <deal.II/lac/affine_constraints.h>

#include "dofs/dof_access.h"

namespace dealvem::internal
{
  /// x_slave = Σ weight x_master + inhomogeneity, with so many masters that cells cannot take them
  /// in.
  struct WideLine
  {
    DoFIndex                                 slave;
    double                                   inhomogeneity = 0;
    std::vector<std::pair<DoFIndex, double>> entries       = {};
  };

  /// A program's constraints in the native numbering, with the wide ones set apart.
  class NativeConstraints
  {
  public:
    enum class WideLines
    {
      set_apart,
      kept
    };

    /// The @p constraints must be closed, and outlast this object. Collective.
    void
    reinit(const DoFStorage                        &dofs,
           const dealii::AffineConstraints<double> &constraints,
           WideLines                                choice);

    /// Take in new inhomogeneities. Collective.
    void
    refresh();

    /// All but the wide ones. Its address lasts until the next reinit().
    const dealii::AffineConstraints<double> &
    narrow() const
    {
      return is_copy ? copy : *original;
    }

    /// The same on all ranks. There are a few at most.
    std::vector<WideLine> wide;

  private:
    void
    find_wide_lines();

    const DoFStorage                                 *dofs = nullptr;
    Observer<const dealii::AffineConstraints<double>> original;
    /// A line is wide if it has more entries.
    std::size_t                       max_entries = 0;
    bool                              is_copy     = false;
    dealii::AffineConstraints<double> copy;
  };
} // namespace dealvem::internal

#endif
