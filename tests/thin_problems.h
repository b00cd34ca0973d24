#ifndef dealvem_tests_thin_problems_h
#define dealvem_tests_thin_problems_h

#include <deal.II/base/tensor_function.h>
#include <deal.II/physics/transformations.h>

#include "both_dimensions.h"

/// The cells of a layer, as seen from above. In the plane the first three are all rectangles.
enum class Pattern
{
  boxes,
  voronoi,
  triangles,
  /// Each layer is shifted by half a cell.
  bricks,
  /// Bricks whose long sides bulge in the middle.
  hexagons
};

/// @p n cells along x in 3 layers, which fill [0, 1] x [0, 1/2].
inline PolygonalMeshData<2>
layered_section(const Pattern pattern, const unsigned int n, const unsigned int n_layers)
{
  const bool           is_staggered = pattern == Pattern::bricks || pattern == Pattern::hexagons;
  const unsigned int   width = is_staggered ? 2 : 1, m = width * n;
  PolygonalMeshData<2> data;
  for (unsigned int j = 0; j <= n_layers; ++j)
    for (unsigned int i = 0; i <= m; ++i)
      {
        const bool   bulges = pattern == Pattern::hexagons && j > 0 && j < n_layers;
        const double shift  = bulges ? ((i + j) % 2 == 0 ? 1 : -1) / 6. : 0;
        data.vertices.emplace_back(1. * i / m, (j + shift) / (2 * n_layers));
      }
  for (unsigned int j = 0; j < n_layers; ++j)
    for (unsigned int first = 0, last = 0; first < m; first = last)
      {
        last = std::min(m, first + (first == 0 && j % 2 == 1 ? 1 : width));
        std::vector<unsigned int> corners;
        for (unsigned int i = first; i <= last; ++i)
          corners.push_back(j * (m + 1) + i);
        for (unsigned int i = last + 1; i-- > first;)
          corners.push_back((j + 1) * (m + 1) + i);
        data.add_cell(corners);
      }
  return data;
}

/// Prisms over the cells of a @p base. `place(point, level)` gives their vertices.
inline PolygonalMeshData<3>
extruded(const PolygonalMeshData<2>                                    &base,
         const unsigned int                                             n_layers,
         const std::function<Point<3>(const Point<2> &, unsigned int)> &place)
{
  PolygonalMeshData<3> data;
  for (unsigned int level = 0; level <= n_layers; ++level)
    for (const Point<2> &point : base.vertices)
      data.vertices.push_back(place(point, level));
  const unsigned int n = base.vertices.size();
  for (unsigned int layer = 0; layer < n_layers; ++layer)
    for (unsigned int cell = 0; cell < base.material_ids.size(); ++cell)
      {
        std::vector<std::vector<unsigned int>> faces(2);
        const unsigned int first = base.cell_offsets[cell], end = base.cell_offsets[cell + 1];
        for (unsigned int k = first; k < end; ++k)
          {
            const unsigned int a = layer * n + base.cell_vertices[k],
                               b = layer * n + base.cell_vertices[k + 1 < end ? k + 1 : first];
            faces[0].push_back(a);
            faces[1].push_back(a + n);
            faces.push_back({a, b, b + n, a + n});
          }
        data.add_cell(faces);
      }
  return data;
}

/// The unit square in about @p n x @p n cells.
inline PolygonalMeshData<2>
ground_plan(const Pattern pattern, const unsigned int n)
{
  Mesh mesh(MPI_COMM_SELF);
  if (pattern == Pattern::voronoi)
    PolygonalGridGenerator::voronoi(mesh, n * n);
  else
    PolygonalGridGenerator::squares(mesh, n * n);
  PolygonalMeshData<2> whole = mesh.gather_mesh_data();
  if (pattern != Pattern::triangles)
    return whole;
  PolygonalMeshData<2> halves;
  halves.vertices = whole.vertices;
  for (std::size_t k = 0; k < whole.cell_vertices.size(); k += 4)
    for (const std::size_t corner : {k + 1, k + 2})
      halves.add_cell(
        {whole.cell_vertices[k], whole.cell_vertices[corner], whole.cell_vertices[corner + 1]});
  return halves;
}

template <int dim>
Tensor<2, dim>
oblique_rotation()
{
  if constexpr (dim == 2)
    return Physics::Transformations::Rotations::rotation_matrix_2d(0.7);
  else
    return Physics::Transformations::Rotations::rotation_matrix_3d(
      Tensor<1, 3>(Point<3>(2, -1, 2) / 3), 0.7);
}

/// What a LayerProblem is made of.
struct Layers
{
  Pattern pattern = Pattern::boxes;
  double  aspect  = 1;
  /// Whether the cells are round, and the coefficient is aspect² times as large across them.
  bool is_anisotropic = false;
  /// Whether y is as thin as z.
  bool is_needle = false;
  /// By so much the thickness grows along x.
  double taper = 0;
  /// Whether the solution changes across the layers.
  bool         varies_across = false;
  unsigned int n = 6, n_layers = 3;
};

/**
 * -div(K ∇u) = f on turned layers of round or thin cells. Before it is squeezed, the body is the
 * unit interval or square times [0, t] with t = (1 + taper x) / 2. There u is sin(πx) sin(πy),
 * perhaps times cos(πz / t). A needle has a cosine or 1 in y too. u is given on the rim, and the
 * flux elsewhere.
 */
template <int dim>
class LayerProblem : public Function<dim>
{
public:
  explicit LayerProblem(const Layers &layers)
    : layers(layers)
    , mesh(MPI_COMM_WORLD)
  {
    Tensor<2, dim> squeeze, contrast;
    for (unsigned int d = 0; d < dim; ++d)
      {
        const double factor = is_thin(d) ? layers.aspect : 1;
        squeeze[d][d]       = layers.is_anisotropic ? 1 : 1 / factor;
        contrast[d][d]      = layers.is_anisotropic ? factor * factor : 1;
        from_body[d]        = transpose(oblique_rotation<dim>())[d] / squeeze[d][d];
      }
    coefficient =
      symmetrize(oblique_rotation<dim>() * contrast * transpose(oblique_rotation<dim>()));
    PolygonalMeshData<dim> data = make_cells();
    for (Point<dim> &vertex : data.vertices)
      {
        vertex[dim - 1] *= 1 + layers.taper * vertex[0];
        vertex = Point<dim>(oblique_rotation<dim>() * (squeeze * vertex));
      }
    mesh.create_triangulation(data);
    PolygonalGridTools::set_boundary_ids(
      mesh, ScalarFunctionFromFunctionObject<dim>([this](const Point<dim> &point) {
        const Tensor<1, dim> x = from_body * point;
        for (unsigned int d = 0; d < dim; ++d)
          if (!is_thin(d) && std::abs(x[d] - 0.5) > 0.5 - 1e-7)
            return rim;
        return height(x) > 1 - 1e-7 ? top : types::boundary_id(0);
      }));
  }

  double
  value(const Point<dim> &point, unsigned int /*component*/ = 0) const override
  {
    const Tensor<1, dim> x = from_body * point;
    return std::sin(pi * x[0]) * sideways(x) * std::cos(waves() * height(x));
  }

  double
  source(const Point<dim> &point) const
  {
    const Tensor<1, dim> x = from_body * point;
    const double         t = 1 + layers.taper * x[0], s = height(x), slope = -s * layers.taper / t,
                 square = std::pow(layers.aspect, 2),
                 in_y   = dim == 2         ? 0 :
                          layers.is_needle ? square * waves() * waves() :
                                             pi * pi;
    return (pi * pi + in_y + waves() * waves() * (slope * slope + 4 * square / (t * t))) *
             value(point) +
           waves() * std::sin(waves() * s) * sideways(x) * 2 * slope *
             (pi * std::cos(pi * x[0]) - layers.taper / t * std::sin(pi * x[0]));
  }

  /// Through the top, which slopes.
  double
  flux(const Point<dim> &point) const
  {
    const Tensor<1, dim> x     = from_body * point;
    const double         slope = layers.taper / 2 / (layers.is_anisotropic ? 1 : layers.aspect);
    return -slope / std::hypot(1, slope) * pi * std::cos(pi * x[0]) * sideways(x) *
           std::cos(waves());
  }

  /// The relative L2 error of the built-in equation.
  double
  solve_built_in(const FE_VEM<dim> &fe)
  {
    PolygonalDoFHandler<dim> dofs(mesh);
    dofs.distribute_dofs(fe);
    const ScalarFunctionFromFunctionObject<dim> f(
      [this](const Point<dim> &x) { return source(x); }),
      g([this](const Point<dim> &x) { return flux(x); });
    const ConstantTensorFunction<2, dim> k(coefficient);
    DiffusionEquation<dim>               equation;
    equation.rhs              = &f;
    equation.diffusion_tensor = layers.is_anisotropic ? &k : nullptr;
    equation.dirichlet[rim]   = this;
    equation.neumann[top]     = &g;
    Solution                    solution(dofs.locally_owned_dofs(), MPI_COMM_WORLD);
    const DiffusionSolverReport report = solve_diffusion(dofs, equation, solution);
    check(report.history.status == SolveStatus::converged, report.failure);
    n_iterations = report.history.n_iterations;
    return relative_error(dofs, solution);
  }

  /// The relative L2 error of a loop as users write it.
  double
  solve_by_own_loop(const FE_VEM<dim> &fe)
  {
    PolygonalDoFHandler<dim> dofs(mesh);
    dofs.distribute_dofs(fe);
    AffineConstraints<double> constraints;
    start_constraints(dofs, constraints);
    VEMVectorTools::interpolate_boundary_values(dofs, rim, *this, constraints);
    constraints.close();
    CondensedSystem<dim> system;
    system.reinit(dofs, constraints);
    system.assemble([this,
                     values = VEMValues<dim>(fe, update_values | update_gradients),
                     face   = VEMFaceValues<dim>(fe, update_values)](
                      const auto &cell, FullMatrix<double> &matrix, Vector<double> &rhs) mutable {
      if (layers.is_anisotropic)
        values.reinit(cell, coefficient);
      else
        values.reinit(cell);
      matrix = layers.is_anisotropic ? values.stabilization(coefficient) : values.stabilization();
      for (const unsigned int q : values.quadrature_point_indices())
        {
          const double f = source(values.quadrature_point(q));
          for (const unsigned int i : values.dof_indices())
            {
              const Tensor<1, dim> flow = values.JxW(q) * (coefficient * values.shape_grad(i, q));
              for (const unsigned int j : values.dof_indices())
                matrix(i, j) += flow * values.shape_grad(j, q);
              rhs[i] += f * values.shape_value(i, q) * values.JxW(q);
            }
        }
      for (const unsigned int f : cell->face_indices())
        if (cell->face(f)->boundary_id() == top)
          {
            face.reinit(cell, f);
            for (const unsigned int q : face.quadrature_point_indices())
              for (const unsigned int i : face.dof_indices())
                rhs[i] += flux(face.quadrature_point(q)) * face.shape_value(i, q) * face.JxW(q);
          }
    });
    PreconditionPMG<dim> preconditioner;
    PMGOptions           options;
    options.max_elongation = layers.is_anisotropic ? 0 : options.max_elongation;
    preconditioner.initialize(system, options);
    Solution x, solution(dofs.locally_owned_dofs(), MPI_COMM_WORLD);
    system.initialize_vector(x);
    ReductionControl control(1000, 0, 1e-14);
    SolverCG<Solution>(control).solve(system, x, system.get_rhs(), preconditioner);
    n_iterations = control.last_step();
    system.recover_solution(x, solution);
    return relative_error(dofs, solution);
  }

  const Layers                layers;
  PolygonalTriangulation<dim> mesh;
  /// Of the last solve.
  unsigned int n_iterations = 0;

private:
  static constexpr types::boundary_id rim = 1, top = 2;
  static constexpr double             pi = numbers::PI;

  bool
  is_thin(const unsigned int d) const
  {
    return d == dim - 1 || (d == 1 && layers.is_needle);
  }

  double
  waves() const
  {
    return layers.varies_across ? pi : 0;
  }

  /// From 0 at the bottom to 1 at the top.
  double
  height(const Tensor<1, dim> &x) const
  {
    return 2 * x[dim - 1] / (1 + layers.taper * x[0]);
  }

  double
  sideways(const Tensor<1, dim> &x) const
  {
    return dim == 2 ? 1 : layers.is_needle ? std::cos(waves() * x[1]) : std::sin(pi * x[1]);
  }

  PolygonalMeshData<dim>
  make_cells() const
  {
    if constexpr (dim == 2)
      return layered_section(layers.pattern, layers.n, layers.n_layers);
    else if (layers.pattern == Pattern::bricks || layers.pattern == Pattern::hexagons)
      return extruded(layered_section(layers.pattern, layers.n, layers.n_layers),
                      layers.n,
                      [this](const Point<2> &point, const unsigned int level) {
                        return Point<3>(point[0], 1. * level / layers.n, point[1]);
                      });
    else if (layers.is_needle)
      return extruded(ground_plan(layers.pattern, layers.n_layers),
                      layers.n,
                      [this](const Point<2> &point, const unsigned int level) {
                        return Point<3>(1. * level / layers.n, point[0], point[1] / 2);
                      });
    else
      return extruded(ground_plan(layers.pattern, layers.n),
                      layers.n_layers,
                      [this](const Point<2> &point, const unsigned int level) {
                        return Point<3>(point[0], point[1], 0.5 * level / layers.n_layers);
                      });
  }

  double
  relative_error(const PolygonalDoFHandler<dim> &dofs, const Solution &solution) const
  {
    return l2_error(dofs, solution, *this) /
           l2_error(dofs, Solution(dofs.locally_owned_dofs(), MPI_COMM_WORLD), *this);
  }

  Tensor<2, dim> from_body, coefficient;
};

#endif
