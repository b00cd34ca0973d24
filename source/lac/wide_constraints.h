#ifndef dealvem_lac_wide_constraints_h
#define dealvem_lac_wide_constraints_h

#include "lac/matrix_rows.h"
#include "lac/native_constraints.h"
#include "lac/skeleton_system.h"

namespace dealvem::internal
{
  /// The wide lines x = C y + g on the vectors of a SkeletonSystem, for which their slaves are
  /// free. All functions are collective.
  class WideConstraints
  {
  public:
    enum class Offsets
    {
      none,
      added
    };

    /// Throws if a line involves a cell's moment.
    void
    reinit(const SkeletonSystem &system, const std::vector<WideLine> &lines);

    unsigned int
    size() const
    {
      return parts.size();
    }

    /// Set the slaves from their masters.
    void
    distribute(double *x, Offsets offsets = Offsets::none) const;

    /// r = Cᵀ r, with zero for the slaves.
    void
    condense(double *r) const;

    /// For each line, Σ weight x_master - x_slave.
    std::vector<double>
    defects(const double *x) const;

    /// r += factor times the row of those weights for one @p line.
    void
    add_row(unsigned int line, double factor, double *r) const;

    /// Those that this rank owns.
    std::vector<unsigned int> slaves;

  private:
    /// This rank's share of a line.
    struct Part
    {
      unsigned int                                 slave;
      double                                       inhomogeneity;
      std::vector<std::pair<unsigned int, double>> entries;
    };

    MPI_Comm          comm = MPI_COMM_SELF;
    std::vector<Part> parts;
  };

  /// CᵀSC from S, with 1 for the slaves. Collective.
  DistributedMatrix
  resolve_wide_lines(const DistributedMatrix     &matrix,
                     const SkeletonSystem        &system,
                     const std::vector<WideLine> &lines);
} // namespace dealvem::internal

#endif
