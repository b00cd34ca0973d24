#include "lac/sparse/chebyshev.h"
#include "lac/sparse/indefinite_matrix.h"
#include "lac/sparse/lanczos.h"
#include "lac/sparse/row_building.h"
#include "multigrid/amg/smoothed_aggregation.h"
#include "parallel/collective.h"

namespace dealvem::internal
{
  using namespace dealii;

  namespace
  {
    /// The smoother's interval ends this far above the estimate.
    constexpr double eigenvalue_margin = 1.1;

    /// A level is the last, and is factorised, up to so many rows or if the next would keep this
    /// part of them.
    constexpr std::uint64_t max_symmetric_factor_rows = 1200, max_nonsymmetric_factor_rows = 3000;
    constexpr double        max_kept_rows = 0.9;

    /// A second visit saves iterations, and costs little if a level has at most this part of the
    /// entries of the one above.
    constexpr double max_entries_for_second_visit = 0.4;

    /// The range of the smoother's interval is this times its degree, and from degree 3 on grows
    /// with its square.
    constexpr double range_per_degree = 3;

    struct Coarsening
    {
      /// A node joins those to which it is coupled by this part of the strongest coupling.
      double threshold;
      /// See smoothed_prolongation().
      double cutoff;
      /// Of the Jacobi step that smooths the prolongation.
      double damping;
    };

    /// A vertex in 3D has some seventy neighbors, and several modes make a coarse node dear. Both
    /// need larger aggregates. With one mode, a damping above the usual 4 / 3 saves an iteration in
    /// ten.
    Coarsening
    coarsening_for(const unsigned int dim, const unsigned int n_modes, const bool is_symmetric)
    {
      if (n_modes > 1)
        return {0.05, 0, 4. / 3};
      const double damping = is_symmetric ? 1.6 : 4. / 3;
      return dim == 2 ? Coarsening{0.25, 0.05, damping} : Coarsening{0.15, 0.1, damping};
    }

    /// The roots of the @p diagonal over the largest of them, and zero for constrained DoFs.
    std::vector<float>
    relative_roots(const DistributedMatrix &matrix, const std::vector<double> &diagonal)
    {
      double unit = std::numeric_limits<double>::min();
      for (unsigned int i = 0; i < diagonal.size(); ++i)
        unit = std::max(unit, matrix.is_coupled(i) ? diagonal[i] : 0);
      unit = Utilities::MPI::max(unit, matrix.communicator());
      std::vector<float> roots(diagonal.size());
      parallel_loop(diagonal.size(), 0, [&](const unsigned int i, int) {
        roots[i] =
          matrix.is_coupled(i) ? static_cast<float>(std::sqrt(std::abs(diagonal[i]) / unit)) : 0;
      });
      return roots;
    }
  } // namespace

  SmoothedAggregation::SmoothedAggregation(DistributedMatrix entries,
                                           Modes             modes,
                                           const Settings   &settings)
    : matrix(std::move(entries))
    , cells(matrix.is_symmetric ? settings.cells : nullptr)
    , layout(cells != nullptr ? cells->partitioner :
                                consecutive_layout(matrix.communicator(), matrix.n_rows()))
  {
    const MPI_Comm comm = matrix.communicator();
    own_size            = {layout->size(),
                           Utilities::MPI::sum<std::uint64_t>(matrix.values.size(), comm),
                           Utilities::MPI::sum(matrix.n_rows() > 0 ? 1U : 0U, comm)};

    if (own_size.n_rows <=
        (matrix.is_symmetric ? max_symmetric_factor_rows : max_nonsymmetric_factor_rows))
      factor.emplace(matrix, settings.dim);
    else
      coarsen(std::move(modes), settings);
    std::vector layouts = {layout};
    if (!factor)
      layouts.insert(layouts.begin(), coarser ? coarser->layout : consecutive_layout(comm, 0));
    two_levels.emplace(static_cast<const Levels &>(*this), layouts);
  }

  double
  SmoothedAggregation::estimate_largest(const DistributedMatrix   &symmetric,
                                        const std::vector<double> &inverses,
                                        const std::vector<float>  &scales,
                                        const unsigned int         degree) const
  {
    return std::max(1.,
                    largest_eigenvalue(
                      [&](DistributedVector &dst, const DistributedVector &src) {
                        cells != nullptr ? cells->vmult_symmetric_part(dst, src, digits) :
                                           symmetric.vmult(dst.begin(), src.begin());
                      },
                      [&](DistributedVector &dst, const DistributedVector &src) {
                        parallel_for_each(
                          inverses.size(),
                          [to = dst.begin(), from = src.begin(), by = inverses.data()](
                            const std::size_t i) { to[i] = by[i] * from[i]; });
                      },
                      layout,
                      n_lanczos_steps(degree),
                      scales));
  }

  std::vector<double>
  SmoothedAggregation::set_up_smoother(const DistributedMatrix &symmetric,
                                       const Settings          &settings,
                                       const unsigned int       n_modes)
  {
    // With the sums of magnitudes in place of the diagonal, no eigenvalue is above 1. For a scalar
    // problem on polygons that bound is close, and saves the estimate.
    const bool          is_bounded = cells != nullptr && settings.dim == 2 && n_modes == 1;
    const unsigned int  degree     = settings.smoother_degree;
    std::vector<double> inverses(symmetric.n_rows()), diagonal(symmetric.n_rows());
    parallel_loop(inverses.size(), 0, [&](const unsigned int i, int) {
      double sum = 0;
      for (std::size_t k = symmetric.starts[i]; k < symmetric.starts[i + 1]; ++k)
        {
          sum += std::abs(symmetric.values[k]);
          if (symmetric.columns[k] == i)
            diagonal[i] = symmetric.values[k];
        }
      inverses[i] = diagonal[i] > 0 ? 1 / (is_bounded ? sum : diagonal[i]) : 0;
    });
    require_on_all_ranks(
      symmetric.communicator(),
      !matrix.is_symmetric ||
        std::all_of(diagonal.begin(), diagonal.end(), [](const double entry) { return entry > 0; }),
      IndefiniteMatrix::start,
      ". ",
      IndefiniteMatrix::advice);
    const std::vector<float> scales = relative_roots(symmetric, diagonal);
    if (cells != nullptr)
      digits = cells->digits_for_smoothing(scales, settings.needs_all_digits);
    const double largest =
      is_bounded ? 1 / eigenvalue_margin : estimate_largest(symmetric, inverses, scales, degree);

    if (matrix.is_symmetric)
      {
        inverse_diagonal = inverses;
        weights          = chebyshev_weights(degree,
                                    eigenvalue_margin * largest /
                                      (range_per_degree * degree * std::max(1., degree / 3.)),
                                    eigenvalue_margin * largest);
        product.reinit(layout);
      }
    else
      gauss_seidel.emplace(matrix, symmetric);
    for (double &inverse : inverses)
      inverse /= largest;
    return inverses;
  }

  void
  SmoothedAggregation::coarsen(Modes modes, const Settings &settings)
  {
    DistributedMatrix mean;
    if (!matrix.is_symmetric)
      {
        transposed = transpose(matrix, *matrix.layout);
        mean       = mean_of(matrix, transposed);
      }
    const DistributedMatrix &symmetric = matrix.is_symmetric ? matrix : mean;
    std::vector<double>      jacobi    = set_up_smoother(symmetric, settings, modes.n_modes);
    const auto [threshold, cutoff, damping] =
      coarsening_for(settings.dim, modes.n_modes, matrix.is_symmetric);
    for (double &weight : jacobi)
      weight *= damping;
    prolongation = tentative_prolongation(symmetric, threshold, modes);
    if (prolongation.layout->size() == 0)
      return;
    if (prolongation.layout->size() > max_kept_rows * own_size.n_rows)
      {
        factor.emplace(matrix, settings.dim);
        return;
      }
    prolongation = smoothed_prolongation(symmetric, jacobi, prolongation, cutoff);
    mean         = {};

    const bool        is_symmetric = matrix.is_symmetric;
    DistributedMatrix coarse       = internal::multiply(matrix, prolongation);
    if (cells != nullptr)
      matrix = {};

    // A mode that has vanished leaves an empty row, which gets a 1.
    coarse = internal::multiply(
      transpose(prolongation, *layout), coarse, [](const unsigned int i, RowSums &row) {
        if (row.begin() == row.end())
          row.add(i, 1);
      });
    if (!is_symmetric)
      coarse = upwinded(coarse, modes.node_size);
    coarse.is_symmetric = is_symmetric;
    coarser             = std::make_unique<SmoothedAggregation>(
      std::move(coarse),
      std::move(modes),
      Settings{settings.dim, std::max(2U, settings.smoother_degree / 2)});
    if (is_symmetric &&
        coarser->own_size.n_entries < max_entries_for_second_visit * own_size.n_entries)
      n_visits = 2;
  }

  void
  SmoothedAggregation::apply_matrix(DistributedVector       &dst,
                                    const DistributedVector &src,
                                    const Digits             with_digits) const
  {
    if (cells != nullptr)
      cells->vmult(dst, src, present, with_digits);
    else
      (present == Orientation::plain || matrix.is_symmetric ? matrix : transposed)
        .vmult(dst.begin(), src.begin());
  }

  void
  SmoothedAggregation::multiply(unsigned int /*level*/,
                                DistributedVector       &dst,
                                const DistributedVector &src) const
  {
    apply_matrix(dst, src, digits);
  }

  void
  SmoothedAggregation::smooth(const unsigned int       level,
                              const Sweep              sweep,
                              DistributedVector       &x,
                              const DistributedVector &b) const
  {
    if (gauss_seidel)
      {
        if (sweep == Sweep::from_zero)
          x = 0.;
        return gauss_seidel->sweep(
          present == Orientation::plain ? matrix : transposed, x.begin(), b.begin());
      }
    double       *to  = x.begin();
    const double *rhs = b.begin(), *applied = product.begin(), *inverses = inverse_diagonal.data();
    for (unsigned int k = 0; k < weights.size(); ++k)
      if (k == 0 && sweep == Sweep::from_zero)
        parallel_for_each(inverse_diagonal.size(), [=, weight = weights[k]](const std::size_t i) {
          to[i] = weight * inverses[i] * rhs[i];
        });
      else
        {
          multiply(level, product, x);
          parallel_for_each(inverse_diagonal.size(), [=, weight = weights[k]](const std::size_t i) {
            to[i] += weight * inverses[i] * (rhs[i] - applied[i]);
          });
        }
  }

  void
  SmoothedAggregation::restrict_and_add(unsigned int /*level*/,
                                        DistributedVector       &coarse,
                                        const DistributedVector &fine) const
  {
    if (coarser)
      prolongation.Tvmult_add(coarse.begin(), fine.begin());
  }

  void
  SmoothedAggregation::prolongate_and_add(unsigned int /*level*/,
                                          DistributedVector       &fine,
                                          const DistributedVector &coarse) const
  {
    if (coarser)
      prolongation.vmult_add(fine.begin(), coarse.begin());
  }

  void
  SmoothedAggregation::solve_coarsest(DistributedVector &x, const DistributedVector &b) const
  {
    if (factor)
      factor->vmult(x, b, present);
    else if (coarser)
      coarser->vmult(x, b, present, n_visits);
  }

  DistributedVector &
  SmoothedAggregation::cycle(const Orientation orientation, const unsigned int n_cycles) const
  {
    present = orientation;
    if (n_cycles == 1 || factor)
      return two_levels->run();
    if (sum.get_partitioner() != layout)
      for (DistributedVector *vector : {&sum, &product})
        vector->reinit(layout);
    repeat_cycle(
      n_cycles,
      sum,
      input(),
      [this]() -> auto & { return two_levels->run(); },
      [this](const DistributedVector &v) -> auto & {
        apply_matrix(product, v, Digits::all);
        return product;
      });
    return sum;
  }

  void
  SmoothedAggregation::vmult(DistributedVector       &dst,
                             const DistributedVector &src,
                             const Orientation        orientation,
                             const unsigned int       n_cycles) const
  {
    parallel_copy(src.begin(), src.locally_owned_size(), input().begin());
    parallel_copy(cycle(orientation, n_cycles).begin(), src.locally_owned_size(), dst.begin());
  }
} // namespace dealvem::internal
