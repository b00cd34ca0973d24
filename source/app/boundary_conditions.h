#ifndef dealvem_app_boundary_conditions_h
#define dealvem_app_boundary_conditions_h

#include <dealvem/numerics/diffusion_equation.h>

#include <optional>

#include "app/expression.h"
#include "app/settings.h"

namespace dealvem::app
{
  /// Finds the condition of each face from the lists of the settings, which name groups. A face may
  /// be in several.
  template <int dim>
  class BoundaryConditions
  {
  public:
    /// Parses the lists with the names of the @p mesh, which may be empty. Collective.
    BoundaryConditions(const Settings                    &settings,
                       const PolygonalTriangulation<dim> &mesh,
                       Expressions<dim>                  &expressions);

    /// Give the @p equation a condition for each id of the @p mesh. Inner faces without one lose
    /// their id. Collective.
    void
    apply(PolygonalTriangulation<dim> &mesh, DiffusionEquation<dim> &equation);

    /// After that: each group by its name or else its id, with the condition that it got.
    std::vector<std::pair<std::string, std::string>> descriptions;
    std::vector<std::string>                         warnings;

  private:
    using Id     = dealii::types::boundary_id;
    using Groups = std::vector<Id>;

    /// Where a face has several, the first kind counts. Neumann and Robin conditions add up.
    enum class Kind
    {
      periodic,
      dirichlet,
      neumann,
      robin
    };

    struct Condition
    {
      Kind kind;
      /// The expression, or for a periodic boundary the other side.
      std::string text;
    };

    static const char *
    flag_of(const Kind kind)
    {
      return std::array{
        "periodic", "dirichlet", "neumann", "robin"}[static_cast<unsigned int>(kind)];
    }

    void
    read_conditions(const std::vector<ListItem>       &items,
                    Kind                               kind,
                    const PolygonalTriangulation<dim> &mesh);
    /// Those that no list overrules.
    void
    add_periods_of_file(const Settings &settings, const PolygonalTriangulation<dim> &mesh);

    void
    check_ids(const std::set<Id> &boundary_groups, const std::set<Id> &inner_groups);

    /// The groups of a face's @p id whose conditions count there.
    Groups
    deciding_groups(Id id, const std::vector<Id> &all_ids);
    Id
    innermost(const Groups &groups, const std::vector<Id> &all_ids) const;

    std::optional<Condition>
    default_for(Id id) const;
    std::string
    robin_coefficient_of(Id group) const;
    void
    add_to(DiffusionEquation<dim>                      &equation,
           Id                                           id,
           const std::vector<std::pair<Id, Condition>> &conditions);

    std::string
    name_of(Id group) const;
    std::string
    describe(Id group, const Condition &condition) const;

    Expressions<dim>               &expressions;
    MeshIdNames                     names;
    std::map<Id, Condition>         by_group;
    std::vector<PeriodicBoundaries> periodic;
    /// For the boundaries that no list names, and whether a list gave it.
    std::optional<Condition>   otherwise;
    bool                       is_otherwise_listed = false;
    std::map<Id, std::string>  robin_coefficients;
    std::optional<std::string> other_robin_coefficient;
  };
} // namespace dealvem::app

#endif
