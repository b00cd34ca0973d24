#ifndef dealvem_numerics_data_out_h
#define dealvem_numerics_data_out_h

#include <deal.II/numerics/data_component_interpretation.h>

#include <dealvem/base/vector_view.h>
#include <dealvem/dofs/polygonal_dof_handler.h>

namespace dealvem
{
  /**
   * Writes fields for ParaView and VisIt, like deal.II's `DataOut`. Each cell is drawn as a grid of
   * small cells that carry the projection Π⁰_p of each field, and as lines along its edges. The
   * cell arrays `cell`, `degree`, `material_id` and `rank` are always there.
   *
   * Vectors are copied when they are added. Files appear only once complete. All functions are
   * collective.
   * @code
   * VEMDataOut<2> data_out;
   * data_out.attach_dof_handler(dof_handler);
   * data_out.add_data_vector(solution, "u");
   * data_out.write("u.vtu");
   * @endcode
   *
   * @see VEMTimeSeries, PolygonalGridOut
   * @ingroup numerics
   */
  template <int dim>
  class VEMDataOut
  {
  public:
    /// deal.II's flags for scalar and vector components.
    using Interpretation = dealii::DataComponentInterpretation::DataComponentInterpretation;

    /// Say whose DoFs the fields have, and forget earlier fields.
    void
    attach_dof_handler(const PolygonalDoFHandler<dim> &dof_handler);

    /// Add a field. `dim` components are written as a vector, and other counts as `name_0`,
    /// `name_1`, ...
    void
    add_data_vector(const ConstVectorView &vector, const std::string &name);

    /// Add a field with a name for each component. All are scalars if there is no @p
    /// interpretation.
    void
    add_data_vector(const ConstVectorView             &vector,
                    const std::vector<std::string>    &names,
                    const std::vector<Interpretation> &interpretation = {});

    /// Add one number for each of the mesh's n_active_cells() cells. Collective.
    void
    add_cell_data(const dealii::Vector<double> &values, const std::string &name);

    /// Choose how often the quadrilaterals of a polygon or the cones of a polyhedron are divided
    /// along each side. 0 is the cell's degree, and half of it for cones.
    void
    build_patches(const unsigned int n_subdivisions = 0)
    {
      subdivisions = n_subdivisions;
    }

    /// Record the time of the fields in the files.
    void
    set_time(const double value)
    {
      time = value;
    }

    /**
     * Write @p path, which ends in `.vtu` or `.pvtu`. On several ranks, or for `.pvtu`, each rank
     * writes `name.RANK.vtu`, and `name.pvtu` joins them. Returns the name of the file to open.
     */
    std::string
    write(const std::string &path) const;

  private:
    struct Field
    {
      std::string  name;
      unsigned int vector, first_component, n_components;
    };

    const PolygonalDoFHandler<dim> &
    attached() const;
    void
    check_name(const std::string &name) const;

    internal::Observer<const PolygonalDoFHandler<dim>> dof_handler;
    unsigned int                                       dof_revision = 0, subdivisions = 0;
    std::optional<double>                              time;
    std::vector<std::shared_ptr<const dealii::LinearAlgebra::distributed::Vector<double>>> vectors;
    std::vector<Field>                                                                     fields;
    std::vector<std::pair<std::string, dealii::Vector<double>>> cell_data;

    friend class VEMTimeSeries;
  };

  /**
   * A `.pvd` file that lists one output per time step, and is up to date after each.
   *
   * @see VEMDataOut
   * @ingroup numerics
   */
  class VEMTimeSeries
  {
  public:
    /// The steps of `name.pvd` go to `name-0.vtu`, `name-1.vtu`, ... beside it.
    explicit VEMTimeSeries(std::string pvd_path);

    /// Write the fields of @p data_out as the step at @p time. Collective.
    template <int dim>
    void
    write_step(VEMDataOut<dim> &data_out, double time);

  private:
    std::string                                 path;
    std::vector<std::pair<double, std::string>> steps;
  };
} // namespace dealvem

#endif
