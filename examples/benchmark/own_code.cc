// Our own versions of things that deal.II, BLAS or Boost have too. Each figure is their time over
// ours.

#include <deal.II/lac/lapack_templates.h>
#include <deal.II/lac/precondition.h>
#include <deal.II/lac/solver_cg.h>

#include <dealvem/grid/grid_generator.h>
#include <dealvem/numerics/matrix_tools.h>

#include <boost/polygon/voronoi.hpp>

#include <unordered_set>

#include "base/hash.h"
#include "base/index_table.h"
#include "geometry/hilbert_curve.h"
#include "lac/condensed_storage.h"
#include "lac/sparse/lanczos.h"
#include "lac/sparse/pivoted_elimination.h"
#include "measurements.h"
#include "multigrid/block_smoother.h"

using namespace dealii;
using namespace dealvem;
namespace vem = dealvem::internal;

namespace
{
  std::vector<Point<2>>
  random_points(const std::size_t n)
  {
    std::vector<Point<2>> points(n);
    for (std::size_t i = 0; i < n; ++i)
      points[i] = {vem::random_number(0, i), vem::random_number(1, i)};
    return points;
  }

  double
  seconds_for_many(const std::function<void()> &work)
  {
    return seconds(
      [&] {
        for (unsigned int run = 0; run < 5000; ++run)
          work();
      },
      3);
  }

  double
  hilbert_ratio(const unsigned int n)
  {
    const std::vector<Point<2>> points = random_points(n);
    const double                theirs = seconds(
      [&] {
        std::vector<std::uint64_t> keys;
        for (const auto &index : Utilities::inverse_Hilbert_space_filling_curve(points, 16))
          keys.push_back(Utilities::pack_integers<2>(index, 16) << 32 | keys.size());
        std::sort(keys.begin(), keys.end());
      },
      3);
    return theirs / seconds([&] { vem::hilbert_order(points); }, 3);
  }

  /// Boost makes the unclipped diagram alone, and we the whole mesh.
  double
  voronoi_ratio(const unsigned int n)
  {
    std::vector<boost::polygon::point_data<int>> sites;
    for (const Point<2> &point : random_points(n))
      sites.emplace_back(static_cast<int>(1e9 * point[0]), static_cast<int>(1e9 * point[1]));
    const double theirs = seconds(
      [&] {
        boost::polygon::voronoi_diagram<double> diagram;
        boost::polygon::construct_voronoi(sites.begin(), sites.end(), &diagram);
      },
      3);
    PolygonalTriangulation<2> mesh;
    return theirs / seconds([&] { PolygonalGridGenerator::voronoi(mesh, n, {0, 0}); }, 3);
  }

  /// Numbers the vertices of @p n hexagons, each of which three cells list.
  double
  hash_ratio(const unsigned int n)
  {
    const std::vector<Point<2>> points = random_points(2 * std::size_t(n));
    const auto                  hash   = [&](const unsigned int v) noexcept {
      return vem::mix_bits(vem::bits_of(points[v][0]) ^ vem::bits_of(points[v][1]));
    };
    const auto equal = [&](const unsigned int v, const unsigned int w) {
      return points[v] == points[w];
    };
    const auto visit = [&](const auto &find_or_add) {
      for (unsigned int v = 0; v < points.size(); ++v)
        for (const unsigned int lag : {0, 1, 30})
          find_or_add(v - std::min(v, lag));
    };
    const double theirs = seconds(
      [&] {
        std::unordered_set<unsigned int, decltype(hash), decltype(equal)> table(0, hash, equal);
        visit([&](const unsigned int v) { table.insert(v); });
      },
      5);
    return theirs /
           seconds(
             [&] {
               vem::IndexTable table;
               visit([&](const unsigned int v) {
                 table.find_or_add(hash(v), v, [&](const unsigned int w) { return equal(v, w); });
               });
             },
             5);
  }

  /// Inverts the block of an edge's DoFs, as the smoother does.
  double
  inverse_ratio(const unsigned int degree)
  {
    const types::blas_int n = static_cast<types::blas_int>(degree) - 1, n_padded = vem::padded(n);
    vem::Dense            block;
    block.set_identity(n);
    for (int i = 0; i < n * n; ++i)
      block(i / n, i % n) += 0.1 * vem::random_number(0, i);
    std::vector<types::blas_int> pivots(n);
    std::vector<double>          work(n);
    types::blas_int              info = 0;
    return seconds_for_many([&] {
             getrf(&n, &n, block.row(0), &n_padded, pivots.data(), &info);
             getri(&n, block.row(0), &n_padded, pivots.data(), work.data(), &n, &info);
           }) /
           seconds_for_many([&] { vem::invert(block); });
  }

  /// Π∇ of a hexagon as a least-squares fit: two products, a Cholesky factor and two solves.
  double
  dense_ratio(const unsigned int degree)
  {
    const types::blas_int n = (degree + 1) * (degree + 2) / 2, k = degree * (degree + 1),
                          m = 6 * degree + degree * (degree - 1) / 2;
    vem::Dense derivatives, gradients, gram, projector;
    for (const auto &[matrix, n_columns] : {std::pair(&derivatives, n), {&gradients, m}})
      {
        matrix->set_zero(k, n_columns);
        for (int i = 0; i < k * n_columns; ++i)
          (*matrix)(i / n_columns, i % n_columns) = vem::random_number(n_columns, i) - 0.5;
      }
    const double          ours     = seconds_for_many([&] {
      gram.set_product(n, k, derivatives.transposed(), derivatives);
      projector.set_product(n, k, derivatives.transposed(), gradients);
      vem::kernels().cholesky(n, gram.rows());
      vem::kernels().solve_transposed(n, m, gram.rows(), projector.rows());
      vem::kernels().solve(n, m, gram.rows(), projector.rows());
    });
    const types::blas_int n_padded = vem::padded(n), m_padded = vem::padded(m);
    std::vector<double>   solution(std::size_t(n) * m);
    const double          one = 1, zero = 0;
    types::blas_int       info = 0;
    return seconds_for_many([&] {
             syrk("L",
                  "N",
                  &n,
                  &k,
                  &one,
                  derivatives.row(0),
                  &n_padded,
                  &zero,
                  gram.row(0),
                  &n_padded);
             gemm("N",
                  "T",
                  &n,
                  &m,
                  &k,
                  &one,
                  derivatives.row(0),
                  &n_padded,
                  gradients.row(0),
                  &m_padded,
                  &zero,
                  solution.data(),
                  &n);
             potrf("L", &n, gram.row(0), &n_padded, &info);
             potrs("L", &n, &m, gram.row(0), &n_padded, solution.data(), &n, &info);
             AssertThrow(info == 0, ExcInternalError());
           }) /
           ours;
  }

  struct BlockJacobi : vem::ObserverSupport
  {
    explicit BlockJacobi(const vem::SkeletonSystem &system)
      : blocks(system)
    {
      blocks.start();
      vem::Dense matrix;
      for (const unsigned int cell : system.cells.order())
        {
          system.cells.load(cell, matrix);
          blocks.add_matrix(system.cells.indices().begin(cell), matrix);
        }
      blocks.finish();
    }

    void
    vmult(vem::DistributedVector &dst, const vem::DistributedVector &src) const
    {
      blocks.apply(dst, 1, src);
    }

    vem::BlockSmoother blocks;
  };

  /// Both sides have the same matrix and the same blocks.
  void
  add_smoother_ratios(const Case &problem, Figures &figures)
  {
    PolygonalTriangulation<2> mesh;
    PolygonalGridGenerator::voronoi(mesh, problem.n_cells);
    PolygonalDoFHandler<2> dof_handler(mesh);
    dof_handler.distribute_dofs(FE_VEM<2>(problem.degree));
    const Functions::ConstantFunction<2> one(1);
    DiffusionEquation<2>                 equation;
    equation.rhs = equation.reaction = &one;
    const AffineConstraints<double> none;
    CondensedSystem<2>              system;
    system.reinit(dof_handler, none);
    VEMMatrixTools::assemble(equation, system);
    const vem::SkeletonSystem &skeleton = vem::CondensedStorage::of(system).assembled();

    using Chebyshev =
      PreconditionChebyshev<CondensedSystem<2>, vem::DistributedVector, BlockJacobi>;
    Chebyshev::AdditionalData data(2, 8, 10);
    data.preconditioner                  = std::make_shared<BlockJacobi>(skeleton);
    const vem::BlockSmoother     &blocks = data.preconditioner->blocks;
    const vem::DistributedVector &b      = system.get_rhs();
    vem::DistributedVector        x(b), product(b);
    Chebyshev                     chebyshev;
    figures["lanczos"] =
      seconds(
        [&] {
          chebyshev.initialize(system, data);
          chebyshev.estimate_eigenvalues(b);
        },
        5) /
      seconds(
        [&] {
          vem::largest_eigenvalue([&](auto &dst, const auto &src) { system.vmult(dst, src); },
                                  [&](auto &dst, const auto &src) { blocks.apply(dst, 1, src); },
                                  skeleton.partitioner,
                                  10);
        },
        5);
    figures["chebyshev"] =
      seconds([&] { chebyshev.step(x, b); }, 20) / seconds(
                                                     [&] {
                                                       for (const double weight : {0.3, 0.6})
                                                         {
                                                           system.vmult(product, x);
                                                           blocks.step(x, weight, b, product);
                                                         }
                                                     },
                                                     20);
  }
} // namespace

Figures
own_code(const Case &problem)
{
  Figures figures = {{"hilbert", hilbert_ratio(problem.n_cells)},
                     {"voronoi", voronoi_ratio(problem.n_cells)},
                     {"hash", hash_ratio(problem.n_cells)},
                     {"inverse", inverse_ratio(problem.degree)},
                     {"dense", dense_ratio(problem.degree)}};
  add_smoother_ratios(problem, figures);
  return figures;
}
