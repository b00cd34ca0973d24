// Random curved cells: quadrature by the divergence theorem, and linear functions and rigid motions
// in the space.

#include "curved_meshes.h"

/// A cell that is rarely star-shaped, with cubic sides. False if they cross.
bool
random_curved_cell(std::mt19937 &random, const double length, const Point<2> &origin, Mesh &mesh)
{
  const auto uniform = [&] { return static_cast<double>(random()) / std::mt19937::max() - 0.5; };
  PolygonalMeshData<2> data;
  for (const Point<2> &point : random_polygon(random, 3 + random() % 7))
    data.vertices.push_back(origin + length * point);
  std::vector<unsigned int> indices(data.vertices.size());
  std::iota(indices.begin(), indices.end(), 0);
  data.add_cell(indices);
  for (const unsigned int v : indices)
    if (const unsigned int next = (v + 1) % indices.size(); v == 0 || random() % 2 == 0)
      {
        const Tensor<1, 2> chord  = data.vertices[next] - data.vertices[v],
                           across = cross_product_2d(chord);
        const double height       = 0.4 * uniform();
        data.curved_edges.push_back(
          {v,
           next,
           {data.vertices[v] + chord / 3 + height * across,
            data.vertices[v] + 2 * chord / 3 + (height + 0.1 * uniform()) * across}});
      }
  try
    {
      MeshRepairOptions options;
      options.print_warnings = false;
      mesh.create_triangulation(data, options);
      return true;
    }
  catch (const ExcVEM &error)
    {
      check(std::string(error.what()).find("cell 0 cross itself") != std::string::npos,
            error.what());
      return false;
    }
}

/// A quarter of the square around the unit disk, without the disk. The arc touches two sides.
void
square_without_disk(Mesh &mesh)
{
  PolygonalMeshData<2> data;
  data.vertices = {{1, 0},
                   {1, 1},
                   {0, 1},
                   {std::sqrt(0.5), std::sqrt(0.5)},
                   {std::cos(pi / 8), std::sin(pi / 8)},
                   {std::sin(pi / 8), std::cos(pi / 8)}};
  data.add_cell({0, 1, 3, 4});
  data.add_cell({1, 2, 5, 3});
  data.curved_edges = {{0, 4, {}, {}, 0}, {4, 3, {}, {}, 0}, {3, 5, {}, {}, 0}, {5, 2, {}, {}, 0}};
  mesh.create_triangulation(data);
  mesh.set_manifold(0, SphericalManifold<2>());
  mesh.refine_global(2);
  check_close(area_of(mesh), 1 - pi / 4, 1e-14, "the area between two cusps");
}

/// ∫ ∂f/∂x = ∮ f n_x, for an f of degree 2p + 1.
void
check_quadrature(const Mesh        &mesh,
                 const unsigned int degree,
                 const double       length,
                 const Point<2>    &origin)
{
  const PolynomialSolution f(static_cast<int>(2 * degree + 1), length, origin);
  VEMValues<2>             values(FE_VEM<2>(degree), update_JxW_values);
  VEMFaceValues<2>         face_values(FE_VEM<2>(degree), update_JxW_values);
  const auto               cell = mesh.begin_active();
  values.reinit(cell);
  double difference = 0, magnitude = 0, area = 0;
  for (const unsigned int q : values.quadrature_point_indices())
    {
      check(values.JxW(q) > 0 && (degree < 3 || cell->point_inside(values.quadrature_point(q))),
            "weights are positive and points inside");
      difference += f.gradient(values.quadrature_point(q))[0] * values.JxW(q);
      area += values.JxW(q);
    }
  for (const unsigned int face : cell->face_indices())
    {
      face_values.reinit(cell, face);
      for (const unsigned int q : face_values.quadrature_point_indices())
        {
          const double term = f.value(face_values.quadrature_point(q)) * face_values.JxW(q);
          difference -= term * face_values.normal_vector(q)[0];
          magnitude += std::abs(term);
        }
    }
  check_below(std::abs(difference), 1e-11 * magnitude, "the defect of the divergence theorem");
  if (degree >= 3)
    check_close(area, cell->measure(), 1e-12 * length * length, "the area");
}

/// The largest error in the projections of a rigid motion, and in the forces that it causes.
double
rigid_motion_error(const Handler &dofs, const double length, const Point<2> &origin)
{
  const FunctionFromFunctionObjects<2> motion(
    {[&](const Point<2> &x) { return 0.3 - (x[1] - origin[1]) / length; },
     [&](const Point<2> &x) { return 0.7 + (x[0] - origin[0]) / length; }});
  Vector<double> u(dofs.n_dofs()), local, forces;
  VEMVectorTools::interpolate(dofs, motion, u);
  VEMValues<2> values(dofs.get_fe_collection(), update_values | update_gradients);
  const FEValuesExtractors::Vector   displacement(0);
  std::vector<Tensor<1, 2>>          at_points;
  std::vector<SymmetricTensor<2, 2>> strains;
  double                             error = 0;
  for (const auto &cell : dofs.active_cell_iterators())
    {
      values.reinit(cell);
      values[displacement].get_function_values(u, at_points);
      values[displacement].get_function_symmetric_gradients(u, strains);
      double strain_square = 0;
      for (const unsigned int q : values.quadrature_point_indices())
        {
          error = std::max(error,
                           std::abs(at_points[q][1] - motion.value(values.quadrature_point(q), 1)));
          strain_square += strains[q] * strains[q] * values.JxW(q) / cell->measure();
        }
      cell->get_dof_values(u, local);
      forces.reinit(local.size());
      const FullMatrix<double> &stabilization = values.stabilization();
      stabilization.vmult(forces, local);
      error = std::max({error,
                        length * std::sqrt(strain_square),
                        forces.linfty_norm() / std::max(1., stabilization.linfty_norm())});
    }
  return error;
}

void
test()
{
  std::mt19937 random(3);
  unsigned int n_cells = 0, n_refused = 0;
  for (unsigned int trial = 0; trial < 200; ++trial)
    {
      const double       length = std::pow(1e6, static_cast<int>(trial % 3) - 1);
      const Point<2>     origin(length * (trial % 5), -length);
      const unsigned int degree = 1 + random() % 7;
      Mesh               mesh;
      if (!random_curved_cell(random, length, origin, mesh))
        continue;
      ++n_cells;
      Handler dofs(mesh);
      dofs.distribute_dofs(FE_VEM<2>(degree, 2));
      try
        {
          check_quadrature(mesh, degree, length, origin);
        }
      catch (const ExcVEM &error)
        {
          // The parabolas through cubic sides may cross.
          check(degree == 2, error.what());
          ++n_refused;
          continue;
        }
      check_below(rigid_motion_error(dofs, length, origin),
                  1e-10,
                  concat("the error of a rigid motion on cell ", trial));
    }
  print(n_cells, " of 200 cells are simple, and ", n_refused, " of them not at degree 2");

  const PolynomialSolution linear(1);
  for (const std::string name : {"flower", "annulus", "ball", "layers", "cusps"})
    {
      Mesh mesh;
      if (name == "ball")
        adapt_ball(mesh, 0);
      else if (name == "cusps")
        square_without_disk(mesh);
      else if (name == "layers")
        thin_layers(mesh, 3, 12, 0.01);
      else
        PolygonalGridGenerator::voronoi(
          mesh, name == "flower" ? CurvedDomain<2>{{flower(5, 0.3)}} : annulus(), 12);
      double error = 0;
      for (const auto &[lowest, highest] :
           {std::pair(1U, 1U), {2, 2}, {3, 3}, {4, 4}, {6, 6}, {9, 9}, {1, 5}})
        {
          if (name == "layers" && lowest < highest)
            continue;
          Handler dofs(mesh);
          distribute_random_degrees(dofs, lowest, highest);
          const Solved solved = solve_and_compare(dofs, poisson(mesh, linear.rhs, linear), linear);
          error               = std::max({error, solved.l2, solved.h1});
        }
      check_below(error, 1e-10, "the error of a linear solution on the " + name);
      print(name, ": ", describe(mesh), "; log10 of a linear solution's error ", log10_of(error));
    }
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
