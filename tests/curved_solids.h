#ifndef dealvem_tests_curved_solids_h
#define dealvem_tests_curved_solids_h

#include <deal.II/grid/manifold_lib.h>

#include <dealvem/numerics/solve.h>

#include "solid_problems.h"

enum class ShellCells
{
  hexahedra,
  /// Over the Voronoi cells of a spiral of points.
  prisms,
  /// Over the triangles between those points.
  wedges
};

/// Layers of equal thickness, each with about 6 @p n² cells, between spheres with the ids 0 and 1.
void
make_shell(Solid &mesh, ShellCells kind, unsigned int n, unsigned int n_layers, double inner = 0.5);

std::string
name_of(ShellCells kind);

/// deal.II's shell from r = 0.5 to 1, with hanging faces.
void
make_graded_shell(Triangulation<3> &triangulation);

/// The smoothly mapped grid of the reference table.
void
make_mapped_cubes(Solid &mesh, unsigned int n);

/// u = sin(2x + y + 1.5z + 1) of the reference table, and -div(k grad u). Beyond an interface at
/// r = 0.75, k is 10 and u has a kink.
struct ShellWave : Function<3>
{
  explicit ShellWave(bool has_interface = false);
  bool
  is_outside(const Point<3> &x) const;
  double
  value(const Point<3> &x, unsigned int = 0) const override;
  Tensor<1, 3>
  gradient(const Point<3> &x, unsigned int = 0) const override;
  double
  source(const Point<3> &x) const;

  bool          has_interface;
  SolidFunction rhs{[this](const Point<3> &x) { return source(x); }};
};

/// u = cos(k (r - inner)) xy / r², and u - Δu.
struct LayerSolution : Function<3>
{
  LayerSolution(double inner, double k);
  double
  value(const Point<3> &x, unsigned int = 0) const override;
  double
  source(const Point<3> &x) const;

  double        inner, k;
  SolidFunction rhs{[this](const Point<3> &x) { return source(x); }};
};

#endif
