#include <deal.II/lac/dynamic_sparsity_pattern.h>

#include <dealvem/multigrid/mg_transfer_vem.h>

#include "base/errors.h"
#include "dofs/dof_access.h"
#include "fe/local_space.h"
#include "fe/nodal_traces.h"
#include "parallel/collective.h"
#include "parallel/local_entries.h"
#include "parallel/parallel_loop.h"
#include "polynomials/gauss_rules.h"

namespace dealvem
{
  using namespace dealii;
  using namespace internal;

  namespace
  {
    /// Copy the rows for one face of the fine cell into @p matrix.
    void
    prolongate_face(const LocalSpace<2>      &coarse,
                    const CellDescription<2> &fine,
                    const unsigned int        f,
                    TransferRule /*rule*/,
                    Dense &matrix)
    {
      thread_local FaceRule<2>               rule;
      thread_local FaceTraces                traces;
      thread_local std::vector<unsigned int> fine_nodes;
      rule.reinit(fine, f, lobatto_rule(fine.face_degrees[f]));
      list_face_nodes(fine, rule, fine_nodes);
      get_nodal_traces(coarse.cell, rule, traces);
      for (unsigned int i = 0; i < fine_nodes.size(); ++i)
        for (unsigned int j = 0; j < traces.nodes.size(); ++j)
          matrix(fine_nodes[i], traces.nodes[j]) = traces.values(i, j);
    }

    /// Edges are interpolated, and the face's moments are treated as those of a cell.
    void
    prolongate_face(const LocalSpace<3>      &coarse,
                    const CellDescription<3> &fine,
                    const unsigned int        f,
                    const TransferRule        rule,
                    Dense                    &matrix)
    {
      for (unsigned int k = fine.face_offsets[f]; k < fine.face_offsets[f + 1]; ++k)
        {
          matrix(fine.face_vertices[k], fine.face_vertices[k]) = 1;
          const unsigned int e = fine.face_edges[k], degree = coarse.cell.edge_degrees[e];
          for (unsigned int i = 1; i < fine.edge_degrees[e]; ++i)
            for (unsigned int j = 0; j <= degree; ++j)
              matrix(fine.edge_starts[e] + i - 1,
                     j % degree == 0 ? fine.edges[e][j / degree] :
                                       coarse.cell.edge_starts[e] + j - 1) =
                lagrange_value(
                  lobatto_rule(degree).points, j, lobatto_rule(fine.edge_degrees[e]).points[i]);
        }
      const FaceSpace   &space = coarse.get_basis().face(f);
      const unsigned int n_rows =
        std::min(fine.face_starts[f + 1] - fine.face_starts[f],
                 rule == TransferRule::zero ? space.n_moments : space.projector.m());
      for (unsigned int a = 0; a < n_rows; ++a)
        for (unsigned int j = 0; j < space.nodes.size(); ++j)
          matrix(fine.face_starts[f] + a, space.nodes[j]) = space.projector(a, j);
    }

    /// The scalar prolongation on one cell.
    template <int dim>
    struct CellProlongation
    {
      void
      compute(const DoFCell<dim> &coarse_cell,
              const DoFCell<dim> &fine_cell,
              const TransferRule  rule)
      {
        coarse.reinit(*coarse_cell);
        fine.reinit(*fine_cell);
        require(coarse.degree <= fine.degree,
                "Level by level the degrees must not fall, but on one cell they go from ",
                coarse.degree,
                " to ",
                fine.degree,
                '.');
        matrix.set_zero(fine.n_dofs, coarse.n_dofs);
        for (unsigned int f = 0; f < fine.cell.n_faces(); ++f)
          prolongate_face(coarse, fine.cell, f, rule, matrix);
        // The coarse basis is a prefix of the fine one, so the rows of Π⁰ are scaled moments of
        // both.
        const Dense &moments = coarse.value_projector();
        kernels().multiply(Product::assign,
                           fine.n_moments,
                           coarse.n_dofs,
                           rule == TransferRule::zero ? coarse.n_moments : moments.m(),
                           1,
                           fine.dofs_of_basis.plain(fine.n_boundary_dofs),
                           moments.rows(),
                           matrix.rows(fine.n_boundary_dofs));
      }

      LocalSpace<dim> coarse, fine;
      Dense           matrix;
    };

    template <int dim, typename Level>
    void
    build_prolongation(const Level                    &coarse,
                       const Level                    &fine,
                       const TransferRule              rule,
                       TrilinosWrappers::SparseMatrix &matrix)
    {
      const DoFLayout &layout = layout_of(fine.dof_handler.get_fe());
      require(&coarse.dof_handler.get_triangulation() == &fine.dof_handler.get_triangulation() &&
                coarse.dof_handler.get_fe().n_components() == layout.n_components(),
              "All levels need the same mesh and the same number of components.");
      const IndexSet &owned = fine.dof_handler.locally_owned_dofs();
      const DoFIndex  first = owned.is_empty() ? 0 : owned.nth_index_in_set(0);

      // A DoF that several cells share has the same row in each.
      std::vector<std::vector<std::pair<DoFIndex, double>>> rows(owned.n_elements());
      std::vector<std::atomic<bool>>                        taken(rows.size());
      collectively(fine.dof_handler.get_communicator(), [&] {
        parallel_loop(
          fine.dof_handler.get_triangulation().n_locally_owned_active_cells(),
          CellProlongation<dim>(),
          [&](const unsigned int cell, CellProlongation<dim> &local) {
            local.compute(coarse.dof_handler.cell(cell), fine.dof_handler.cell(cell), rule);
            std::vector<DoFIndex> coarse_dofs, fine_dofs;
            coarse.dof_handler.cell(cell)->get_dof_indices(coarse_dofs);
            fine.dof_handler.cell(cell)->get_dof_indices(fine_dofs);
            for (unsigned int i = 0; i < fine_dofs.size(); ++i)
              if (const DoFIndex row = fine_dofs[i] - first;
                  row < rows.size() && !fine.constraints.is_constrained(fine_dofs[i]) &&
                  !taken[row].exchange(true))
                for (unsigned int j = 0; j < local.matrix.n(); ++j)
                  if (const double value = local.matrix(layout.node_of(i), j); value != 0)
                    for_each_master(coarse.constraints,
                                    coarse_dofs[layout.dof(j, layout.component_of(i))],
                                    [&](const DoFIndex master, const double weight) {
                                      rows[row].emplace_back(master, weight * value);
                                    });
          });
      });

      DynamicSparsityPattern sparsity(owned.size(), coarse.dof_handler.n_dofs(), owned);
      for (unsigned int i = 0; i < rows.size(); ++i)
        for (const auto &entry : rows[i])
          sparsity.add(first + i, entry.first);
      matrix.reinit(owned,
                    coarse.dof_handler.locally_owned_dofs(),
                    sparsity,
                    fine.dof_handler.get_communicator());
      for (unsigned int i = 0; i < rows.size(); ++i)
        for (const auto &[column, value] : rows[i])
          matrix.add(first + i, column, value);
      matrix.compress(VectorOperation::add);
    }

    /// Call `product(dst, src)` with vectors that a Trilinos matrix takes. Tpetra's takes no
    /// distributed vector of deal.II.
    template <typename VectorType, typename Product>
    void
    with_fitting_vectors(VectorType &dst, const VectorType &src, const Product &product)
    {
      if constexpr (trilinos_is_tpetra && std::is_same_v<VectorType, DistributedVector>)
        {
          TrilinosWrappers::MPI::Vector to(dst.locally_owned_elements(),
                                           dst.get_mpi_communicator()),
            from(src.locally_owned_elements(), src.get_mpi_communicator());
          std::copy(src.begin(), src.end(), local_entries(from));
          std::copy(dst.begin(), dst.end(), local_entries(to));
          product(to, from);
          std::copy_n(local_entries(to), dst.locally_owned_size(), dst.begin());
        }
      else
        product(dst, src);
    }
  } // namespace

  template <int dim, typename VectorType>
  void
  MGTransferVEM<dim, VectorType>::build(const std::vector<Level> &levels, const TransferRule rule)
  {
    require_mpi("MGTransferVEM");
    layouts.clear();
    prolongations.clear();
    for (unsigned int level = 0; level < levels.size(); ++level)
      {
        const PolygonalDoFHandler<dim> &dof_handler = levels[level].dof_handler;
        const FE_VEM<dim>              &fe          = dof_handler.get_fe();
        require(fe.n_fields() == 1 && layout_of(fe).continuity() == Continuity::full,
                "MGTransferVEM takes a single FE_VEM, not ",
                fe.get_name(),
                ". Use PreconditionPMG or PreconditionSaddlePoint.");
        require_on_all_ranks(
          dof_handler.get_communicator(),
          dof_handler.locally_owned_dofs().is_contiguous(),
          "MGTransferVEM needs one range of DoFs on each rank, which the renumbering of level ",
          level,
          " has broken up.");
        layouts.push_back(std::make_shared<Utilities::MPI::Partitioner>(
          dof_handler.locally_owned_dofs(), dof_handler.get_communicator()));
        if (level > 0)
          build_prolongation<dim>(
            levels[level - 1],
            levels[level],
            rule,
            *prolongations.emplace_back(std::make_shared<TrilinosWrappers::SparseMatrix>()));
      }
  }

  template <int dim, typename VectorType>
  const TrilinosWrappers::SparseMatrix &
  MGTransferVEM<dim, VectorType>::get_prolongation_matrix(const unsigned int to_level) const
  {
    require(to_level >= 1 && to_level <= prolongations.size(),
            "There is no transfer to level ",
            to_level,
            ": build() was given ",
            layouts.size(),
            " levels.");
    return *prolongations[to_level - 1];
  }

  template <int dim, typename VectorType>
  void
  MGTransferVEM<dim, VectorType>::prolongate(const unsigned int to_level,
                                             VectorType        &dst,
                                             const VectorType  &src) const
  {
    const TrilinosWrappers::SparseMatrix &matrix = get_prolongation_matrix(to_level);
    require(dst.size() == layouts[to_level]->size() && src.size() == layouts[to_level - 1]->size(),
            "The vectors do not fit their levels. Set them up with initialize_vector().");
    with_fitting_vectors(dst, src, [&](auto &to, const auto &from) { matrix.vmult(to, from); });
  }

  template <int dim, typename VectorType>
  void
  MGTransferVEM<dim, VectorType>::restrict_and_add(const unsigned int from_level,
                                                   VectorType        &dst,
                                                   const VectorType  &src) const
  {
    const TrilinosWrappers::SparseMatrix &matrix = get_prolongation_matrix(from_level);
    require(src.size() == layouts[from_level]->size() &&
              dst.size() == layouts[from_level - 1]->size(),
            "The vectors do not fit their levels. Set them up with initialize_vector().");
    with_fitting_vectors(
      dst, src, [&](auto &to, const auto &from) { matrix.Tvmult_add(to, from); });
  }

  template <int dim, typename VectorType>
  void
  MGTransferVEM<dim, VectorType>::initialize_vector(const unsigned int level,
                                                    VectorType        &vector) const
  {
    require(level < layouts.size(),
            "There is no level ",
            level,
            ": build() was given ",
            layouts.size(),
            " levels.");
    if constexpr (std::is_same_v<VectorType, Vector<double>>)
      vector.reinit(layouts[level]->size());
    else if constexpr (std::is_same_v<VectorType, DistributedVector>)
      vector.reinit(layouts[level]);
    else
      vector.reinit(layouts[level]->locally_owned_range(), layouts[level]->get_mpi_communicator());
  }

  template <int dim, typename VectorType>
  void
  MGTransferVEM<dim, VectorType>::copy_to_mg(const DoFHandler<dim> &,
                                             MGLevelObject<VectorType> &dst,
                                             const VectorType          &src) const
  {
    for (unsigned int level = dst.min_level(); level <= dst.max_level(); ++level)
      if (level < layouts.size() && dst[level].size() == layouts[level]->size())
        dst[level] = 0.;
      else
        initialize_vector(level, dst[level]);
    dst[dst.max_level()] = src;
  }

  template class MGTransferVEM<2, Vector<double>>;
  template class MGTransferVEM<2, DistributedVector>;
  template class MGTransferVEM<2, TrilinosWrappers::MPI::Vector>;
  template class MGTransferVEM<3, Vector<double>>;
  template class MGTransferVEM<3, DistributedVector>;
  template class MGTransferVEM<3, TrilinosWrappers::MPI::Vector>;
} // namespace dealvem
