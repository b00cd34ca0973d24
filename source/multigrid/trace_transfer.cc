#include "multigrid/trace_transfer.h"
#include "parallel/parallel_loop.h"
#include "polynomials/gauss_rules.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    /// Fetch the ghost entries of one member of @p items.
    template <typename Member>
    void
    update_ghost_members(const SkeletonSystem &system, const Member &member)
    {
      DistributedVector values(system.partitioner);
      for (unsigned int i = 0; i < system.n_owned(); ++i)
        values.local_element(i) = member(i);
      values.update_ghost_values();
      for (unsigned int i = system.n_owned(); i < system.n_local(); ++i)
        member(i) = static_cast<std::remove_reference_t<decltype(member(i))>>(
          std::as_const(values).local_element(i));
    }
  } // namespace

  template <typename Visitor>
  void
  TraceTransfer::for_each_parent(const unsigned int n, const Visitor &visit) const
  {
    for (unsigned int i = 0; i < n; ++i)
      for (unsigned int end = 0; end < 2; ++end)
        if (parents[i].weights[end] != 0)
          visit(i, end);
  }

  TraceTransfer::TraceTransfer(const SkeletonSystem &system)
    : n_fine(system.n_owned())
  {
    const DoFStorage     &dofs = DoFAccess::storage(*system.dof_handler);
    const MeshStorage    &mesh = *dofs.mesh;
    const RankDoFs       &own  = dofs.ranks[mesh.rank];
    const PrefixNumbering numbering(dofs, &RankDoFs::n_on_vertices);

    LargeArray<std::array<DoFIndex, 2>> global;
    global.reinit(system.n_local());
    parents.reinit(system.n_local());
    parallel_loop(system.n_local(), 0, [&](const unsigned int i, int) {
      global[i]  = {};
      parents[i] = {};
    });

    // A constrained vertex hands over to its master if it has just one, and counts as zero
    // otherwise.
    const auto set_parent =
      [&](const unsigned int i, const unsigned int end, DoFIndex vertex_dof, double weight) {
        if (system.constraints->is_constrained(vertex_dof))
          {
            const auto &masters = *system.constraints->get_constraint_entries(vertex_dof);
            if (masters.size() != 1 || numbering(masters[0].first) == numbers::invalid_dof_index)
              return;
            vertex_dof = masters[0].first;
            weight *= masters[0].second;
          }
        global[i][end]          = numbering(vertex_dof);
        parents[i].weights[end] = static_cast<float>(weight);
      };
    parallel_loop(
      own.n_on_vertices, 0, [&](const unsigned int i, int) { set_parent(i, 0, own.first + i, 1); });
    parallel_loop(mesh.edges.size(), 0, [&](const unsigned int edge, int) {
      const std::vector<double> &nodes = lobatto_rule(dofs.edge_degrees[edge]).points;
      if (DoFIndex i = dofs.edge_dofs[edge] - own.first; i < own.n_on_skeleton)
        for (unsigned int k = 1; k + 1 < nodes.size(); ++k)
          for (unsigned int c = 0; c < dofs.n_components; ++c, ++i)
            for (unsigned int end = 0; end < 2; ++end)
              set_parent(i,
                         end,
                         dofs.vertex_dofs[mesh.edges[edge].vertices[end]] + c,
                         nodes[end == 1 ? k : nodes.size() - 1 - k]);
    });
    for (const unsigned int i : system.constrained)
      parents[i] = {};
    for (unsigned int end = 0; end < 2 && dofs.ranks.size() > 1; ++end)
      {
        update_ghost_members(system,
                             [&](const unsigned int i) -> DoFIndex & { return global[i][end]; });
        update_ghost_members(
          system, [&](const unsigned int i) -> float & { return parents[i].weights[end]; });
      }

    std::vector<DoFIndex> needed;
    if (dofs.ranks.size() > 1)
      for_each_parent(system.n_local(), [&](const unsigned int i, const unsigned int end) {
        needed.push_back(global[i][end]);
      });
    coarse_partitioner = numbering.make_partitioner(needed);
    parallel_loop(system.n_local(), 0, [&](const unsigned int i, int) {
      for (unsigned int end = 0; end < 2; ++end)
        if (parents[i].weights[end] != 0)
          parents[i].indices[end] = coarse_partitioner->global_to_local(global[i][end]);
    });
  }

  void
  TraceTransfer::prepare_restriction()
  {
    if (!child_starts.empty())
      return;
    child_starts.resize(n_coarse() + 1);
    for_each_parent(n_fine, [&](const unsigned int i, const unsigned int end) {
      ++child_starts[parents[i].indices[end]];
    });
    std::partial_sum(child_starts.begin(), child_starts.end(), child_starts.begin());
    children.reinit(child_starts.back());
    for_each_parent(n_fine, [&](const unsigned int i, const unsigned int end) {
      children[--child_starts[parents[i].indices[end]]] = {i, parents[i].weights[end]};
    });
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
          to[i] += parents[i].weights[0] * from[parents[i].indices[0]] +
                   parents[i].weights[1] * from[parents[i].indices[1]];
      });
    coarse.zero_out_ghost_values();
  }

  void
  TraceTransfer::restrict_and_add(DistributedVector &coarse, const DistributedVector &fine) const
  {
    parallel_ranges(
      child_starts.size() - 1, 2048, [&](const std::size_t begin, const std::size_t end) {
        const double *from = fine.begin();
        for (std::size_t j = begin; j < end; ++j)
          {
            double sum = 0;
            for (unsigned int k = child_starts[j]; k < child_starts[j + 1]; ++k)
              sum += children[k].weight * from[children[k].index];
            coarse.begin()[j] += sum;
          }
      });
    coarse.compress(VectorOperation::add);
  }

  void
  TraceTransfer::add_galerkin_block(const unsigned int *list,
                                    const Dense        &matrix,
                                    DenseBlocks        &blocks) const
  {
    struct Scratch
    {
      std::vector<unsigned int> vertices;
      Dense                     prolongation, half_product, product;
    };

    thread_local Scratch scratch;
    auto &[vertices, prolongation, half_product, product] = scratch;
    const unsigned int n                                  = matrix.m();
    vertices.clear();
    prolongation.set_zero(n, 2 * n);
    for (unsigned int i = 0; i < n; ++i)
      for (unsigned int end = 0; end < 2; ++end)
        if (const Parents &of_dof = parents[list[i]]; of_dof.weights[end] != 0)
          {
            const unsigned int column =
              std::find(vertices.begin(), vertices.end(), of_dof.indices[end]) - vertices.begin();
            if (column == vertices.size())
              vertices.push_back(of_dof.indices[end]);
            prolongation(i, column) += of_dof.weights[end];
          }
    half_product.resize(n, vertices.size());
    kernels().multiply(Product::assign,
                       n,
                       vertices.size(),
                       n,
                       1,
                       matrix.plain(),
                       prolongation.rows(),
                       half_product.rows());
    product.set_product(vertices.size(), n, prolongation.transposed(), half_product);
    blocks.add(vertices, product);
  }
} // namespace dealvem::internal
