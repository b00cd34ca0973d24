#include "lac/wide_constraints.h"
#include "parallel/collective.h"

namespace dealvem::internal
{
  using namespace dealii;

  void
  WideConstraints::reinit(const SkeletonSystem &system, const std::vector<WideLine> &lines)
  {
    comm = system.partitioner->get_mpi_communicator();
    parts.clear();
    slaves.clear();
    const auto place_of = [&](const WideLine &line, const DoFIndex dof) {
      system.require_on_skeleton(line.slave, dof);
      return dof - system.dofs().own().first < system.n_owned() ? system.local_index(dof) :
                                                                  invalid_index;
    };
    for (const WideLine &line : lines)
      {
        Part &part = parts.emplace_back(Part{place_of(line, line.slave), line.inhomogeneity, {}});
        if (part.slave != invalid_index)
          slaves.push_back(part.slave);
        for (const auto &[master, weight] : line.entries)
          if (const unsigned int place = place_of(line, master); place != invalid_index)
            part.entries.emplace_back(place, weight);
      }
  }

  std::vector<double>
  WideConstraints::defects(const double *x) const
  {
    std::vector<double> sums;
    for (const Part &part : parts)
      {
        double &sum = sums.emplace_back(part.slave != invalid_index ? -x[part.slave] : 0);
        for (const auto &[master, weight] : part.entries)
          sum += weight * x[master];
      }
    if (!parts.empty())
      Utilities::MPI::sum(sums, comm, sums);
    return sums;
  }

  void
  WideConstraints::distribute(double *x, const Offsets offsets) const
  {
    for (const unsigned int slave : slaves)
      x[slave] = 0;
    const std::vector<double> sums = defects(x);
    for (unsigned int line = 0; line < size(); ++line)
      if (parts[line].slave != invalid_index)
        x[parts[line].slave] =
          sums[line] + (offsets == Offsets::added ? parts[line].inhomogeneity : 0);
  }

  void
  WideConstraints::add_row(const unsigned int line, const double factor, double *r) const
  {
    if (parts[line].slave != invalid_index)
      r[parts[line].slave] -= factor;
    for (const auto &[master, weight] : parts[line].entries)
      r[master] += factor * weight;
  }

  void
  WideConstraints::condense(double *r) const
  {
    if (parts.empty())
      return;
    std::vector<double> shares;
    for (const Part &part : parts)
      shares.push_back(part.slave != invalid_index ? r[part.slave] : 0);
    Utilities::MPI::sum(shares, comm, shares);
    for (unsigned int line = 0; line < size(); ++line)
      add_row(line, shares[line], r);
  }

  DistributedMatrix
  resolve_wide_lines(const DistributedMatrix     &matrix,
                     const SkeletonSystem        &system,
                     const std::vector<WideLine> &lines)
  {
    const Partitioner                   &layout = *system.partitioner;
    std::map<DoFIndex, const WideLine *> line_of;
    for (const WideLine &line : lines)
      line_of[system.number_on_skeleton(line.slave)] = &line;
    GlobalRows expansion;
    for (const DoFIndex row : layout.locally_owned_range())
      {
        if (line_of.count(row) == 0)
          expansion.add(row, 1);
        else
          for (const auto &[master, weight] : line_of[row]->entries)
            expansion.add(system.number_on_skeleton(master), weight);
        expansion.close_row();
      }
    const DistributedMatrix c(expansion, layout),
      product = multiply(transpose(c, layout), multiply(matrix, c));

    const std::vector<DoFIndex> global = product.global_columns();
    GlobalRows                  rows;
    for (unsigned int i = 0; i < product.n_rows(); ++i)
      {
        copy_row(product, i, global, rows);
        if (line_of.count(global[i]) > 0)
          rows.add(global[i], 1);
        rows.close_row();
      }
    return {rows, layout};
  }
} // namespace dealvem::internal
