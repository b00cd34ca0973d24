#include "dofs/entity_dofs.h"
#include "fe/conforming/hat_functions.h"
#include "grid/cells/cell_tables.h"
#include "lac/sparse/row_building.h"
#include "multigrid/trace_transfer.h"
#include "parallel/parallel_loop.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    /// The @p value of each owned DoF, at the ghost DoFs too.
    template <typename Value>
    DistributedVector
    with_ghosts(const SkeletonSystem &system, const Value &value)
    {
      DistributedVector values(system.partitioner);
      for (unsigned int i = 0; i < system.n_owned(); ++i)
        values.local_element(i) = value(i);
      values.update_ghost_values();
      return values;
    }

    /// Call `visit(d, entity, vertices, first)` for the owned entities of the skeleton, on all
    /// threads.
    template <typename Visitor>
    void
    for_each_skeleton_entity(const FieldDoFs &field, const Visitor &visit)
    {
      for (unsigned int d = 0; d < field.mesh->dim; ++d)
        parallel_loop(field.mesh->n_entities(d), 0, [&](const unsigned int entity, int) {
          if (const std::optional<unsigned int> first = place_on_skeleton(field, d, entity))
            visit(
              d, entity, d == 0 ? Indices(&entity, 1) : field.mesh->vertices_of(d, entity), *first);
        });
    }
  } // namespace

  template <typename Visitor>
  void
  TraceTransfer::for_each_parent(const unsigned int n, const Visitor &visit) const
  {
    for (unsigned int i = 0; i < n; ++i)
      for (unsigned int k = parent_starts[i]; k < parent_starts[i + 1]; ++k)
        if (parents[k].weight != 0)
          visit(i, k);
  }

  TraceTransfer::TraceTransfer(const SkeletonSystem &system)
    : n_fine(system.n_owned())
  {
    const FieldDoFs     &field = system.field();
    const RangeNumbering numbering(*field.mesh, field.ranks, &FieldDoFs::OnRank::n_on_vertices);
    count_parents(system);
    LargeVector<DoFIndex> global;
    renew(global, parents.size());
    find_parents(system, numbering, global);

    std::vector<DoFIndex> needed;
    if (field.ranks.size() > 1)
      {
        fetch_ghost_parents(system, global);
        for_each_parent(system.n_local(),
                        [&](unsigned int, const unsigned int k) { needed.push_back(global[k]); });
      }
    coarse_partitioner = numbering.make_partitioner(needed);
    parallel_loop(parents.size(), 0, [&](const unsigned int k, int) {
      parents[k].index =
        parents[k].weight != 0 ? coarse_partitioner->global_to_local(global[k]) : 0;
    });
    sweep = ColumnSweep(n_fine, n_coarse(), [this](const unsigned int i, const auto &visit) {
      for (unsigned int k = parent_starts[i]; k < parent_starts[i + 1]; ++k)
        if (parents[k].weight != 0)
          visit(parents[k].index);
    });
  }

  void
  TraceTransfer::count_parents(const SkeletonSystem &system)
  {
    const FieldDoFs &field = system.field();
    parent_starts.assign(system.n_local() + 1, 0);
    unsigned int *counts = parent_starts.data() + 1;
    for_each_skeleton_entity(
      field,
      [&](const unsigned int d,
          const unsigned int entity,
          const Indices     &vertices,
          const unsigned int first) {
        std::fill_n(counts + first,
                    field.layout.n_dofs_of_nodes(n_linear_nodes(d, field.degree(d, entity))),
                    vertices.size());
      });
    if (field.ranks.size() > 1)
      {
        const DistributedVector all =
          with_ghosts(system, [&](const unsigned int i) { return counts[i]; });
        for (unsigned int i = n_fine; i < system.n_local(); ++i)
          counts[i] = static_cast<unsigned int>(all.local_element(i));
      }
    max_parents = Utilities::MPI::max(*std::max_element(parent_starts.begin(), parent_starts.end()),
                                      field.mesh->communicator);
    std::partial_sum(parent_starts.begin(), parent_starts.end(), parent_starts.begin());
    renew(parents, parent_starts.back());
  }

  void
  TraceTransfer::find_parents(const SkeletonSystem  &system,
                              const RangeNumbering  &numbering,
                              LargeVector<DoFIndex> &global)
  {
    // A constrained vertex hands over to its master if it has just one, and counts as zero
    // otherwise.
    const auto resolve = [&](const DoFIndex vertex_dof) -> std::pair<DoFIndex, double> {
      if (!system.constraints->is_constrained(vertex_dof))
        return {numbering(vertex_dof), 1};
      const auto &masters = *system.constraints->get_constraint_entries(vertex_dof);
      if (masters.size() != 1 || numbering(masters[0].first) == numbers::invalid_dof_index)
        return {0, 0};
      return {numbering(masters[0].first), masters[0].second};
    };
    const FieldDoFs &field = system.field();
    for_each_skeleton_entity(
      field,
      [&](const unsigned int d,
          const unsigned int entity,
          const Indices     &vertices,
          const unsigned int first) {
        thread_local HatFunctions of_thread;
        HatFunctions             &functions = of_thread;
        if (d == 2)
          get_loop(*field.mesh, entity, functions.face);
        const Dense &hats = functions.get(d, field.degree(d, entity));
        for (unsigned int v = 0; v < vertices.size(); ++v)
          for (unsigned int c = 0; c < field.layout.n_components(); ++c)
            {
              const auto [parent, factor] =
                resolve(field.entities[0].first_dofs[vertices[v]] + field.layout.dof(0, c));
              for (unsigned int node = 0; node < hats.m(); ++node)
                {
                  const unsigned int k = parent_starts[first + field.layout.dof(node, c)] + v;
                  global[k]            = parent;
                  parents[k].weight    = static_cast<float>(factor * hats(node, v));
                }
            }
      });
    for (const unsigned int i : system.constrained)
      for (unsigned int k = parent_starts[i]; k < parent_starts[i + 1]; ++k)
        parents[k].weight = 0;
  }

  // Round v brings each DoF's parent number v.
  void
  TraceTransfer::fetch_ghost_parents(const SkeletonSystem &system, LargeVector<DoFIndex> &global)
  {
    for (unsigned int v = 0; v < max_parents; ++v)
      {
        const auto exists = [&](const unsigned int i) {
          return parent_starts[i] + v < parent_starts[i + 1];
        };
        const DistributedVector indices = with_ghosts(system, [&](const unsigned int i) {
          return exists(i) ? global[parent_starts[i] + v] : 0;
        });
        const DistributedVector weights = with_ghosts(system, [&](const unsigned int i) {
          return exists(i) ? parents[parent_starts[i] + v].weight : 0;
        });
        for (unsigned int i = n_fine; i < system.n_local(); ++i)
          if (exists(i))
            {
              global[parent_starts[i] + v] = static_cast<DoFIndex>(indices.local_element(i));
              parents[parent_starts[i] + v].weight = static_cast<float>(weights.local_element(i));
            }
      }
  }

  void
  TraceTransfer::prolongate_and_add(DistributedVector &fine, const DistributedVector &coarse) const
  {
    coarse.update_ghost_values();
    // A missing parent reads entry 0, so there must be one.
    parallel_ranges(
      n_coarse() == 0 ? 0 : n_fine, 8192, [&](const std::size_t begin, const std::size_t end) {
        const double *from = coarse.begin();
        double       *to   = fine.begin();
        for (std::size_t i = begin; i < end; ++i)
          {
            double sum = 0;
            for (unsigned int k = parent_starts[i]; k < parent_starts[i + 1]; ++k)
              sum += parents[k].weight * from[parents[k].index];
            to[i] += sum;
          }
      });
    coarse.zero_out_ghost_values();
  }

  void
  TraceTransfer::restrict_and_add(DistributedVector &coarse, const DistributedVector &fine) const
  {
    sweep.run([&, from = fine.begin(), to = coarse.begin()](const ColumnSweep::Range rows,
                                                            const ColumnSweep::Range own) {
      for (unsigned int i = rows.begin; i < rows.end; ++i)
        {
          const double value = from[i];
          for (unsigned int k = parent_starts[i]; k < parent_starts[i + 1]; ++k)
            if (own.contains(parents[k].index))
              to[parents[k].index] += parents[k].weight * value;
        }
    });
    coarse.compress(VectorOperation::add);
  }

  void
  TraceTransfer::lay_out(const CellMatrices &fine, CellMatrices &coarse) const
  {
    const IndexLists        &lists = fine.indices();
    SparseRows<unsigned int> rows;
    fill_rows(rows, lists.n_lists(), n_coarse(), [&](const unsigned int cell, RowSums &row) {
      for (const unsigned int *i = lists.begin(cell); i != lists.begin(cell + 1); ++i)
        for (unsigned int k = parent_starts[*i]; k < parent_starts[*i + 1]; ++k)
          if (parents[k].weight != 0)
            row.add(parents[k].index, 0);
    });
    coarse.reinit({std::move(rows.starts), std::move(rows.columns)}, fine.order(), n_coarse());
  }

  void
  TraceTransfer::store_galerkin_block(const unsigned int  cell,
                                      const unsigned int *list,
                                      const Dense        &matrix,
                                      const bool          is_symmetric,
                                      CellMatrices       &coarse) const
  {
    struct Link
    {
      unsigned int row, column;
      double       weight;
    };

    struct Scratch
    {
      std::vector<Link> links;
      Dense             prolongation, half_product, product;
    };

    thread_local Scratch scratch;
    auto &[links, prolongation, half_product, product] = scratch;
    const unsigned int n = matrix.m(), n_vertices = coarse.indices().size(cell),
                       *vertices = coarse.indices().begin(cell);
    links.clear();
    for (unsigned int i = 0; i < n; ++i)
      for (unsigned int k = parent_starts[list[i]]; k < parent_starts[list[i] + 1]; ++k)
        if (const Parent &parent = parents[k]; parent.weight != 0)
          links.push_back({i,
                           static_cast<unsigned int>(
                             std::find(vertices, vertices + n_vertices, parent.index) - vertices),
                           parent.weight});
    prolongation.set_zero(n, n_vertices);
    for (const Link &link : links)
      prolongation(link.row, link.column) += link.weight;

    // With a polyhedron's many vertices, it pays to pass over the zeros.
    if (n_vertices > 24)
      {
        half_product.set_zero(n_vertices, n);
        for (const Link &link : links)
          add_multiple(half_product.row(link.column), link.weight, matrix.row(link.row), n);
        product.set_product(n_vertices, n, half_product.plain(), prolongation);
      }
    else
      {
        half_product.set_product(n, n, matrix.plain(), prolongation);
        product.set_product(n_vertices, n, prolongation.transposed(), half_product);
      }
    if (is_symmetric)
      coarse.store(cell, product);
    else
      coarse.store_nonsymmetric(cell, product);
  }
} // namespace dealvem::internal
