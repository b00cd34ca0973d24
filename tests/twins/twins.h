#ifndef dealvem_tests_twins_h
#define dealvem_tests_twins_h

// A twin test is one generic function. It runs on a serial Triangulation with deal.II's linear
// element, and on the mesh adapted from that with ours, on all ranks. It records what it finds
// under places and not under indices, and both records must agree.

#include <deal.II/dofs/dof_renumbering.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_system.h>
#include <deal.II/fe/mapping_q.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/grid_tools.h>

#include <dealvem/dofs/dof_renumbering.h>
#include <dealvem/fe/vem_system.h>

#include "both_dimensions.h"
#include "parallel/collective.h"

/// The function @p name of deal.II's namespace or of ours, whichever `Side` is.
#define TWIN(theirs, ours, name)                                                                   \
  [](auto &&...arguments) -> decltype(auto) {                                                      \
    if constexpr (Side::is_ours)                                                                   \
      return ours::name(std::forward<decltype(arguments)>(arguments)...);                          \
    else                                                                                           \
      return theirs::name(std::forward<decltype(arguments)>(arguments)...);                        \
  }

/// What a twin test has found. Ranks and repeated calls may enter the same value.
class Record
{
public:
  template <typename... Parts>
  void
  add(const double value, const Parts &...key)
  {
    keys.push_back(concat(text_of(key)...));
    values.push_back(value);
  }

  /// The least and the largest value under each key, from all ranks.
  std::map<std::string, std::pair<double, double>>
  gather(const MPI_Comm comm) const
  {
    const std::vector<std::string> all_keys   = dealvem::internal::join_all_ranks(comm, keys);
    const std::vector<double>      all_values = dealvem::internal::join_all_ranks(comm, values);
    std::map<std::string, std::pair<double, double>> ranges;
    for (std::size_t i = 0; i < all_keys.size(); ++i)
      {
        auto &range =
          ranges.emplace(all_keys[i], std::pair(all_values[i], all_values[i])).first->second;
        range = {std::min(range.first, all_values[i]), std::max(range.second, all_values[i])};
      }
    return ranges;
  }

private:
  template <typename Part>
  static std::string
  text_of(const Part &part)
  {
    return concat(part, ' ');
  }

  template <int dim>
  static std::string
  text_of(Point<dim> point)
  {
    for (unsigned int d = 0; d < dim; ++d)
      point[d] = std::round(1e6 * point[d]) / 1e6 + 0.;
    return concat(point, ' ');
  }

  std::vector<std::string> keys;
  std::vector<double>      values;
};

enum class Sides
{
  apart,
  periodic
};

/// A box of 4 x 4 or 4 x 4 x 4 equal cells with the boundary ids 0, 1, ... and two materials.
template <int dim>
void
make_twin_box(Triangulation<dim> &triangulation, const Sides sides)
{
  GridGenerator::hyper_rectangle(triangulation,
                                 Point<dim>(),
                                 Point<dim>::unit_vector(0) + Point<dim>::unit_vector(1) / 2 +
                                   (dim == 3 ? 2. : 0.) * Point<dim>::unit_vector(dim - 1),
                                 true);
  std::vector<GridTools::PeriodicFacePair<typename Triangulation<dim>::cell_iterator>> pairs;
  for (unsigned int d = 0; d < 2 && sides == Sides::periodic; ++d)
    GridTools::collect_periodic_faces(triangulation, 2 * d, 2 * d + 1, d, pairs);
  triangulation.add_periodicity(pairs);
  triangulation.refine_global(2);
  for (const auto &cell : triangulation.active_cell_iterators())
    cell->set_material_id(cell->center()[0] < 0.5 ? 3 : 5);
}

template <int dimension>
struct TheirSide
{
  static constexpr int  dim     = dimension;
  static constexpr bool is_ours = false;
  using Vector                  = dealii::Vector<double>;

  TheirSide(const Sides sides, const unsigned int n_components)
    : fe(FE_Q<dim>(1), n_components)
  {
    make_twin_box(mesh, sides);
    dofs.distribute_dofs(fe);
  }

  std::map<types::global_dof_index, Point<dim>>
  support_points() const
  {
    std::vector<Point<dim>> points(dofs.n_dofs());
    DoFTools::map_dofs_to_support_points(MappingQ<dim>(1), dofs, points);
    std::map<types::global_dof_index, Point<dim>> result;
    for (unsigned int i = 0; i < points.size(); ++i)
      result[i] = points[i];
    return result;
  }

  Vector
  new_vector() const
  {
    return Vector(dofs.n_dofs());
  }

  MPI_Comm           comm = MPI_COMM_SELF;
  Triangulation<dim> mesh;
  FESystem<dim>      fe;
  DoFHandler<dim>    dofs{mesh};
};

template <int dimension>
struct OurSide
{
  static constexpr int  dim     = dimension;
  static constexpr bool is_ours = true;
  using Vector                  = Solution;

  OurSide(const Sides sides, const unsigned int n_components)
    : fe(1, n_components)
  {
    Triangulation<dim> triangulation;
    make_twin_box(triangulation, sides);
    PolygonalGridAdaptor::adapt(triangulation, mesh);
    dofs.distribute_dofs(fe);
  }

  std::map<types::global_dof_index, Point<dim>>
  support_points() const
  {
    return PolygonalDoFTools::map_dofs_to_support_points(dofs);
  }

  Vector
  new_vector() const
  {
    return {dofs.locally_owned_dofs(), dofs.locally_relevant_dofs(), comm};
  }

  MPI_Comm                    comm = MPI_COMM_WORLD;
  PolygonalTriangulation<dim> mesh{comm};
  FE_VEM<dim>                 fe;
  PolygonalDoFHandler<dim>    dofs{mesh};
};

/// Run `twin(side, record)` on both sides, and compare.
template <int dim, typename Twin>
void
compare_twins_in(const std::string &name,
                 const Twin        &twin,
                 const Sides        sides,
                 const unsigned int n_components)
{
  TheirSide<dim> their_side(sides, n_components);
  OurSide<dim>   our_side(sides, n_components);
  Record         their_record, our_record;
  twin(their_side, their_record);
  twin(our_side, our_record);
  const auto theirs = their_record.gather(MPI_COMM_SELF), ours = our_record.gather(MPI_COMM_WORLD);
  for (const auto &[key, range] : ours)
    check(theirs.count(key) > 0, concat(name, ": deal.II has ", key));
  for (const auto &[key, range] : theirs)
    {
      check(ours.count(key) > 0, concat(name, ": we have ", key));
      check_close(ours.at(key).first, range.first, 1e-9, concat(name, ": ", key));
      check_close(ours.at(key).second, range.second, 1e-9, concat(name, ": ", key));
    }
  print(name, " in ", dim, "D: ", theirs.size(), " results agree");
}

#define COMPARE_TWINS(twin, sides, n_components)                                                   \
  do                                                                                               \
    {                                                                                              \
      const auto generic = [](auto &side, Record &record) { twin(side, record); };                 \
      compare_twins_in<2>(#twin, generic, sides, n_components);                                    \
      compare_twins_in<3>(#twin, generic, sides, n_components);                                    \
  } while (false)

#endif
