#include "base/errors.h"
#include "dofs/entity_dofs.h"
#include "grid/cells/cell_measures.h"
#include "lac/skeleton_system.h"
#include "lac/sparse/indefinite_matrix.h"
#include "parallel/collective.h"
#include "parallel/parallel_loop.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    /// The first @p n entries of @p m rows from the @p first on. The rest of the target's rows
    /// becomes zero.
    void
    copy_rows(const Dense       &from,
              const unsigned int first,
              const unsigned int m,
              const unsigned int n,
              const Rows         to)
    {
      for (std::size_t a = 0; a < m; ++a)
        std::fill_n(
          std::copy_n(from.row(first + a), n, to.data + a * to.stride), to.stride - n, 0.);
    }
  } // namespace

  void
  SkeletonSystem::require_on_skeleton(const DoFIndex slave, const DoFIndex dof) const
  {
    const bool is_plane = storage->mesh->dim == 2;
    if (numbering(dof) == numbers::invalid_dof_index)
      fail(storage->renumbering ? "A constraint" : concat("The constraint on DoF ", slave),
           " involves a moment",
           is_plane ? "" : " of a cell",
           ". Static condensation allows constraints on ",
           is_plane ? "vertex and edge" : "vertex, edge and face",
           " DoFs only",
           has_multipliers ? ", and on the means of a discontinuous field." : ".");
  }

  // A DoF of another rank is listed by its place in @p foreign, counted from the end of the owned
  // ones.
  IndexLists
  SkeletonSystem::list_cell_dofs(std::vector<DoFIndex> &foreign)
  {
    const DoFStorage  &dofs    = *storage;
    const RankDoFs    &own     = dofs.own();
    const unsigned int n_cells = dofs.mesh->n_owned_cells;
    constrained.clear();
    std::vector<bool> is_constrained(own.n_on_skeleton);
    for (const auto &line : constraints->get_lines())
      {
        require(
          line.index < dofs.owned.size(),
          "The constraints do not belong to these DoFs. Make them anew after distribute_dofs().");
        require_on_skeleton(line.index, line.index);
        for (const auto &entry : line.entries)
          require_on_skeleton(line.index, entry.first);
        if (line.index - own.first < own.n_on_skeleton)
          is_constrained[constrained.emplace_back(line.index - own.first)] = true;
      }

    constraint_kinds.assign(n_cells, ConstraintKind::none);
    contrasts.assign(n_cells, 1);
    aspect_ratios.assign(n_cells, 0);
    moment_starts.assign(n_cells + 1, own.n);
    for (unsigned int cell = 0; cell < n_cells; ++cell)
      moment_starts[cell] = dofs.fields[0].first_inner_dofs[cell] - own.first;

    // Each piece counts its foreign DoFs by itself.
    constexpr unsigned int                                    length = 2048;
    std::vector<std::pair<IndexLists, std::vector<DoFIndex>>> pieces((n_cells + length - 1) /
                                                                     length);
    parallel_ranges(pieces.size(), 1, [&](const std::size_t begin, const std::size_t end) {
      std::vector<DoFIndex> indices;
      for (std::size_t p = begin; p < end; ++p)
        {
          IndexLists piece;
          for (unsigned int cell = p * length;
               cell < std::min<std::size_t>((p + 1) * length, n_cells);
               ++cell)
            {
              get_masters_of_cell(cell, is_constrained, indices);
              for (const DoFIndex dof : indices)
                {
                  const bool is_owned = dof - own.first < own.n_on_skeleton;
                  piece.indices.push_back(is_owned ? dof - own.first :
                                                     own.n_on_skeleton + pieces[p].second.size());
                  if (!is_owned)
                    pieces[p].second.push_back(numbering(dof));
                }
              piece.close_list();
            }
          pieces[p].first = std::move(piece);
        }
    });

    IndexLists                                        lists;
    std::vector<std::pair<std::size_t, unsigned int>> starts;
    std::size_t                                       n_listed = 0;
    for (const auto &[piece, of_others] : pieces)
      {
        starts.emplace_back(std::exchange(n_listed, n_listed + piece.indices.size()),
                            foreign.size());
        foreign.insert(foreign.end(), of_others.begin(), of_others.end());
      }
    lists.indices.resize(n_listed);
    lists.offsets.resize(n_cells + 1);
    parallel_loop(pieces.size(), 0, [&](const unsigned int p, int) {
      const IndexLists &piece = pieces[p].first;
      for (std::size_t k = 0; k < piece.indices.size(); ++k)
        lists.indices[starts[p].first + k] =
          piece.indices[k] + (piece.indices[k] < own.n_on_skeleton ? 0 : starts[p].second);
      for (unsigned int k = 1; k <= piece.n_lists(); ++k)
        lists.offsets[p * length + k] = starts[p].first + piece.offsets[k];
    });
    return lists;
  }

  void
  SkeletonSystem::get_masters_of_cell(const unsigned int       cell,
                                      const std::vector<bool> &is_constrained,
                                      std::vector<DoFIndex>   &indices)
  {
    get_dofs_of_cell(*storage, cell, indices);
    indices.resize(indices.size() - n_moments(cell));
    if (std::none_of(indices.begin(), indices.end(), [&](const DoFIndex dof) {
          return dof - first_owned_dof < is_constrained.size() ?
                   is_constrained[dof - first_owned_dof] :
                   constraints->is_constrained(dof);
        }))
      return;
    constraint_kinds[cell] = ConstraintKind::value;
    std::vector<DoFIndex> resolved;
    for (const DoFIndex dof : indices)
      for_each_master(*constraints, dof, [&](const DoFIndex master, double) {
        if (master != dof)
          constraint_kinds[cell] = ConstraintKind::with_masters;
        if (std::find(resolved.begin(), resolved.end(), master) == resolved.end())
          resolved.push_back(master);
      });
    indices.swap(resolved);
  }

  void
  SkeletonSystem::lay_out(const std::vector<DoFIndex> &extra_dofs)
  {
    const DoFStorage &dofs = *storage;
    partitioner.reset();
    has_multipliers = dofs.has_means_on_skeleton();
    dof_revision    = dofs.revision;
    first_owned_dof = dofs.own().first;
    numbering       = RangeNumbering(*dofs.mesh, dofs.ranks, &RankDoFs::n_on_skeleton);

    std::vector<DoFIndex>     foreign;
    IndexLists                lists;
    std::vector<unsigned int> order;
    collectively(dofs.mesh->communicator, [&] {
      run_side_by_side([&] { lists = list_cell_dofs(foreign); },
                       [&] { order = cells_along_curve(*dofs.mesh); });
    });
    std::transform(extra_dofs.begin(), extra_dofs.end(), std::back_inserter(foreign), numbering);
    partitioner = numbering.make_partitioner(foreign);
    parallel_loop(
      foreign.empty() ? 0 : lists.indices.size(), 0, [&, n = n_owned()](const unsigned int k, int) {
        if (unsigned int &index = lists.indices[k]; index >= n)
          index = partitioner->global_to_local(foreign[index - n]);
      });

    cells.reinit(std::move(lists), order, n_local());
    rest.reinit({}, {}, 0);

    pairs_in_use.clear();
    lay_out_factors();
  }

  void
  SkeletonSystem::reinit_as_block(const SkeletonSystem &whole, const unsigned int field_no)
  {
    storage         = whole.storage;
    constraints     = &*whole.constraints;
    dof_revision    = whole.dof_revision;
    block_field     = field_no;
    first_owned_dof = field().own().first;
    numbering = RangeNumbering(*storage->mesh, field().ranks, &FieldDoFs::OnRank::n_on_skeleton);

    std::vector<DoFIndex> ghosts;
    for (unsigned int i = whole.n_owned(); i < whole.n_local(); ++i)
      ghosts.push_back(numbering(whole.dof_of(i)));
    partitioner = numbering.make_partitioner(ghosts);
    for (const unsigned int i : whole.constrained)
      if (const unsigned int own = local_index(whole.dof_of(i)); own != invalid_index)
        constrained.push_back(own);
    cells.reinit(
      whole.cells.indices().part(local_indices_of(whole)), whole.cells.order(), n_local());
  }

  std::vector<unsigned int>
  SkeletonSystem::local_indices_of(const SkeletonSystem &other) const
  {
    std::vector<unsigned int> places(other.n_local());
    for (unsigned int i = 0; i < places.size(); ++i)
      places[i] = local_index(other.dof_of(i));
    return places;
  }

  void
  SkeletonSystem::lay_out_factors()
  {
    std::size_t size = 0;
    factor_starts.resize(cells.indices().n_lists());
    for (const unsigned int cell : cells.order())
      {
        const std::size_t n = n_moments(cell);
        factor_starts[cell] = size;
        size +=
          n * (n + 1) / 2 + (cells.form(cell).n_pairs > 0 ? 0 : n * cells.indices().size(cell));
      }
    renew(factors, size);
  }

  // The form with fewer bytes is the faster, except that small cells gain from their batches.
  void
  SkeletonSystem::choose_forms(const std::vector<unsigned int> &n_pairs)
  {
    if (n_pairs == pairs_in_use)
      return;
    std::vector<LowRankForm> forms(n_pairs.size());
    for (unsigned int cell = 0; cell < n_pairs.size(); ++cell)
      if (const unsigned int n = cells.indices().size(cell);
          n >= 48 && 2 * (2 * n_pairs[cell] + n_moments(cell)) < n &&
          constraint_kinds[cell] != ConstraintKind::with_masters)
        forms[cell] = {n_pairs[cell], n_moments(cell)};
    cells.choose_forms(std::move(forms));
    lay_out_factors();
    pairs_in_use = n_pairs;
  }

  void
  SkeletonSystem::check() const
  {
    require(
      partitioner != nullptr,
      "The condensed system or preconditioner is empty. Call reinit() or initialize() first.");
    require(dofs().revision == dof_revision,
            "The DoFs have been distributed anew. Call reinit() or initialize() again.");
  }

  unsigned int
  SkeletonSystem::local_index(const DoFIndex dof) const
  {
    if (dof - first_owned_dof < n_owned())
      return dof - first_owned_dof;
    const DoFIndex number = numbering(dof);
    return number != numbers::invalid_dof_index && partitioner->is_ghost_entry(number) ?
             partitioner->global_to_local(number) :
             invalid_index;
  }

  Rows
  SkeletonSystem::coupling_rows(const unsigned int cell) const
  {
    if (const unsigned int n_pairs = cells.form(cell).n_pairs; n_pairs > 0)
      return cells.low_rank_rows(cell, 1 + 2 * n_pairs);
    const std::size_t m = n_moments(cell);
    return {factors.data() + factor_starts[cell] + m * (m + 1) / 2, cells.indices().size(cell)};
  }

  void
  SkeletonSystem::factorize_moments(const unsigned int cell,
                                    Dense             &matrix,
                                    const unsigned int first,
                                    Dense             &work)
  {
    const unsigned int n = cells.indices().size(cell), m = n_moments(cell);
    work.resize(m, m);
    for (unsigned int a = 0; a < m; ++a)
      for (unsigned int b = 0; b <= a; ++b)
        work(a, b) = work(b, a) = matrix(first + a, n + b);
    if (!kernels().cholesky(m, work.rows()))
      fail(IndefiniteMatrix::start,
           " on the moments of the cell at ",
           place_of_cell(*storage->mesh, cell),
           ". ",
           IndefiniteMatrix::advice);
    kernels().solve_transposed(m, n, work.rows(), matrix.rows(first));

    double *next = factors.data() + factor_starts[cell];
    for (unsigned int a = 0; a < m; ++a)
      for (unsigned int b = 0; b <= a; ++b)
        *next++ = b < a ? work(b, a) : 1 / work(a, a);
    copy_rows(matrix, first, m, n, coupling_rows(cell));
  }

  void
  SkeletonSystem::eliminate_moments(const unsigned int cell,
                                    Dense             &matrix,
                                    const bool         matrix_is_symmetric,
                                    Dense             &work)
  {
    const unsigned int n = cells.indices().size(cell);
    if (!matrix_is_symmetric || has_multipliers)
      {
        if (matrix_is_symmetric)
          matrix.mirror_lower_triangle();
        for (unsigned int i = 0; i < n && has_multipliers; ++i)
          diagonal_sums[cells.indices().begin(cell)[i]] += matrix(i, i);
        pivoted[cell] = std::make_unique<PivotedElimination>();
        if (!pivoted[cell]->factorize(matrix, n, matrix_is_symmetric, work))
          fail("The matrix is singular on the moments of the cell at ",
               place_of_cell(*storage->mesh, cell),
               ". Check that the stabilisation is added",
               has_multipliers ? ", and that each field has its terms." : ".");
        return matrix_is_symmetric ? cells.store(cell, matrix) :
                                     cells.store_nonsymmetric(cell, matrix);
      }
    factorize_moments(cell, matrix, n, work);
    kernels().multiply(Product::add_lower_triangle,
                       n,
                       n,
                       n_moments(cell),
                       -1,
                       matrix.transposed(n),
                       matrix.rows(n),
                       matrix.rows());
    cells.store(cell, matrix);
  }

  void
  SkeletonSystem::eliminate_moments_of_low_rank(const unsigned int cell,
                                                const Dense       &rows,
                                                Dense             &coupling,
                                                Dense             &work)
  {
    const unsigned int n = cells.indices().size(cell), m = n_moments(cell),
                       r = cells.form(cell).n_pairs;
    coupling.set_zero(m, n + m);
    for (const auto &[left, right] : {std::pair(1U, 1 + r), std::pair(1 + r, 1U)})
      kernels().multiply(Product::add,
                         m,
                         n + m,
                         r,
                         1,
                         {rows.row(left) + n, 1, rows.rows().stride},
                         rows.rows(right),
                         coupling.rows());
    for (unsigned int a = 0; a < m; ++a)
      coupling(a, n + a) += rows(0, n + a);
    factorize_moments(cell, coupling, 0, work);
    copy_rows(rows, 0, 1 + 2 * r, n, cells.low_rank_rows(cell));
  }

  void
  SkeletonSystem::start_elimination()
  {
    pivoted.clear();
    pivoted.resize(cells.indices().n_lists());
    contrasts.assign(pivoted.size(), 1);
    aspect_ratios.assign(pivoted.size(), 0);
    cells.drop_skew_part();
    diagonal_sums.assign(has_multipliers ? n_local() : 0, 0.);
  }

  void
  SkeletonSystem::finish_elimination()
  {
    is_symmetric = !on_any_rank(partitioner->get_mpi_communicator(),
                                rest.has_skew_part() || cells.has_skew_part());
  }

  std::vector<double>
  SkeletonSystem::original_diagonal() const
  {
    DistributedVector sums(partitioner);
    std::copy(diagonal_sums.begin(), diagonal_sums.end(), sums.begin());
    rest.add_diagonal(sums.begin());
    sums.compress(VectorOperation::add);
    return {sums.begin(), sums.end()};
  }

  void
  SkeletonSystem::forward_substitute(const unsigned int cell,
                                     const double      *full_rhs,
                                     double            *result) const
  {
    const double *row = factors.data() + factor_starts[cell];
    for (unsigned int a = 0; a < n_moments(cell); row += ++a)
      result[a] = (full_rhs[moment_starts[cell] + a] - dot_product(row, result, a)) * row[a];
  }

  void
  SkeletonSystem::condense(const double      *full_rhs,
                           DistributedVector &rhs,
                           const Orientation  orientation) const
  {
    rhs.zero_out_ghost_values();
    std::copy_n(full_rhs, n_owned(), rhs.begin());
    for (const unsigned int i : constrained)
      rhs.local_element(i) = 0;
    cells.for_each_chunk([&](const unsigned int *begin, const unsigned int *end) {
      std::vector<double> inner, outer;
      for (const unsigned int *cell = begin; cell != end; ++cell)
        {
          const std::size_t n = cells.indices().size(*cell), m = n_moments(*cell);
          inner.resize(m);
          outer.assign(n, 0.);
          if (pivoted[*cell])
            pivoted[*cell]->condense(full_rhs + moment_starts[*cell], outer.data(), orientation);
          else
            {
              forward_substitute(*cell, full_rhs, inner.data());
              const Rows coupling = coupling_rows(*cell);
              for (std::size_t a = 0; a < m; ++a)
                add_multiple(outer.data(), inner[a], coupling.data + a * coupling.stride, n);
            }
          for (std::size_t i = 0; i < n; ++i)
            rhs.begin()[cells.indices().begin(*cell)[i]] -= outer[i];
        }
    });
    rhs.compress(VectorOperation::add);
  }

  void
  SkeletonSystem::recover(const double            *full_rhs,
                          const DistributedVector &solution,
                          double                  *full_solution,
                          const Orientation        orientation) const
  {
    solution.update_ghost_values();
    cells.for_each_chunk([&](const unsigned int *begin, const unsigned int *end) {
      std::vector<double> outer;
      for (const unsigned int *cell = begin; cell != end; ++cell)
        {
          const std::size_t n = cells.indices().size(*cell), m = n_moments(*cell);
          outer.resize(n);
          for (std::size_t i = 0; i < n; ++i)
            outer[i] = solution.begin()[cells.indices().begin(*cell)[i]];
          double *inner = full_solution + moment_starts[*cell];
          if (pivoted[*cell])
            {
              pivoted[*cell]->recover(
                full_rhs + moment_starts[*cell], outer.data(), inner, orientation);
              continue;
            }
          const double *triangle = factors.data() + factor_starts[*cell];
          forward_substitute(*cell, full_rhs, inner);
          const Rows coupling = coupling_rows(*cell);
          for (std::size_t a = 0; a < m; ++a)
            inner[a] -= dot_product(coupling.data + a * coupling.stride, outer.data(), n);
          for (std::size_t a = m; a-- > 0;)
            {
              const double *row = triangle + a * (a + 1) / 2;
              inner[a] *= row[a];
              add_multiple(inner, -inner[a], row, a);
            }
        }
    });
    std::copy_n(solution.begin(), n_owned(), full_solution);
    solution.zero_out_ghost_values();
  }
} // namespace dealvem::internal
