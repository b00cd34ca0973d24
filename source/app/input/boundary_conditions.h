#ifndef dealvem_app_input_boundary_conditions_h
#define dealvem_app_input_boundary_conditions_h

#include <optional>

#include "app/expressions/expression.h"
#include "app/input/job.h"
#include "app/input/settings.h"

namespace dealvem::app
{
  /// All that holds on the faces with one id. What is null is absent.
  template <int dim>
  struct FaceCondition
  {
    /// For each component, the Dirichlet value, and the flux or the traction.
    std::array<const dealii::Function<dim> *, dim> values = {}, loads = {};
    const dealii::Function<dim>                   *robin_coefficient = nullptr, *pressure = nullptr;
    bool                                           slips = false;
  };

  /// Finds the condition of each face from the lists of the settings, which name groups. A face may
  /// be in several.
  template <int dim>
  class BoundaryConditions
  {
  public:
    /// Parses the lists with the names of the @p mesh, which may be empty. Collective.
    BoundaryConditions(const Settings                    &settings,
                       const Job                         &job,
                       const PolygonalTriangulation<dim> &mesh,
                       Expressions<dim>                  &expressions);

    /// Find the condition for each id of the @p mesh. Inner faces without one lose
    /// their id. Collective.
    void
    apply(PolygonalTriangulation<dim> &mesh);

    /// A group's name, or else its id.
    std::string
    name_of(dealii::types::boundary_id group) const;

    std::map<dealii::types::boundary_id, FaceCondition<dim>> by_id;
    std::vector<PeriodicBoundaries>                          periodic;

    /// After that: each group by its name or else its id, with the condition that it got.
    std::vector<std::pair<std::string, std::string>> descriptions;
    std::vector<std::string>                         warnings;

  private:
    using Id     = dealii::types::boundary_id;
    using Groups = std::vector<Id>;

    /// Of those that fix the whole solution on a face, the first kind counts. The others add up.
    enum class Kind
    {
      periodic,
      dirichlet,
      neumann,
      robin,
      traction,
      pressure,
      slip
    };

    struct Condition
    {
      Kind kind;
      /// The expression, or for a periodic boundary the other side.
      std::string text;
    };

    using Conditions = std::vector<std::pair<Id, Condition>>;

    bool
    fixes_all(const Condition &condition) const;

    /// Throws if the @p group has a condition that excludes this one.
    void
    add_condition(Id group, const Condition &condition);

    static const char *
    flag_of(const Kind kind)
    {
      return std::array{"periodic",
                        "dirichlet",
                        "neumann",
                        "robin",
                        "traction",
                        "pressure",
                        "slip"}[static_cast<unsigned int>(kind)];
    }

    void
    read_conditions(const std::vector<ListItem>       &items,
                    Kind                               kind,
                    const PolygonalTriangulation<dim> &mesh);
    /// Those that no list overrules.
    void
    add_periods_of_file(const Settings                    &settings,
                        const Job                         &job,
                        const PolygonalTriangulation<dim> &mesh);

    void
    check_ids(const std::set<Id> &boundary_groups, const std::set<Id> &inner_groups);

    /// Those of the groups of a face's @p id that count there.
    Conditions
    deciding_conditions(Id id, const std::vector<Id> &all_ids);
    Id
    innermost(const Groups &groups, const std::vector<Id> &all_ids) const;

    std::optional<Condition>
    default_for(Id id) const;
    std::string
    robin_coefficient_of(Id group) const;
    void
    join_conditions(Id id, const Conditions &conditions);

    std::string
    describe(Id group, const Condition &condition) const;

    Expressions<dim> &expressions;
    MeshIdNames       names;
    unsigned int      n_components;
    /// A group has several only if each leaves something free.
    std::multimap<Id, Condition> by_group;
    /// For the boundaries that no list names, and whether a list gave it.
    std::optional<Condition>   otherwise;
    bool                       is_otherwise_listed = false;
    std::map<Id, std::string>  robin_coefficients;
    std::optional<std::string> other_robin_coefficient;
  };
} // namespace dealvem::app

#endif
