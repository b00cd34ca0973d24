#ifndef dealvem_numerics_data_out_h
#define dealvem_numerics_data_out_h

#include <deal.II/numerics/data_component_interpretation.h>

#include <dealvem/base/vector_view.h>
#include <dealvem/dofs/polygonal_dof_handler.h>
#include <dealvem/numerics/internal/output_field.h>

#include <boost/serialization/string.hpp>
#include <boost/serialization/utility.hpp>
#include <boost/serialization/vector.hpp>

namespace dealvem
{
  template <int>
  class VEMResults;

  /**
   * Writes fields for ParaView and VisIt, like deal.II's `DataOut`. Each cell is drawn as a grid of
   * small cells that carry the projection Π⁰_p of each field, and as lines along its edges. The
   * cell arrays `cell`, `degree`, `material_id` and `rank` are always written.
   *
   * In 3D, neighbors share the points on their faces, which carry the field's trace. If a field
   * jumps between cells, each cell has its own points. Flat ghost cells then hide the inner faces,
   * as they do between ranks, so VTK always finds the true outer surface.
   *
   * Vectors are copied when they are added. Files appear only once complete. Functions are
   * collective unless they say otherwise.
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

    /// Whether a vector has one entry per DoF or one per cell.
    enum class DataVectorType
    {
      type_automatic, ///< Decide by the size. If both fit, assume DoFs and print a warning.
      type_dof_data,  ///< One entry per DoF.
      type_cell_data  ///< One entry for each of the mesh's n_active_cells() cells.
    };

    static constexpr DataVectorType type_automatic =
      DataVectorType::type_automatic; ///< Decide by the vector's size.
    static constexpr DataVectorType type_dof_data =
      DataVectorType::type_dof_data; ///< One entry per DoF.
    static constexpr DataVectorType type_cell_data =
      DataVectorType::type_cell_data; ///< One entry per cell.

    /// Set the DoF handler that the fields belong to, and remove the fields added so far.
    void
    attach_dof_handler(const PolygonalDoFHandler<dim> &dof_handler);

    /// Set the @p mesh and remove all fields. Use this for cell data alone, or for fields that are
    /// added with their own DoF handler.
    void
    attach_triangulation(const PolygonalTriangulation<dim> &mesh);

    /// Add a field or cell data. A field with `dim` components is written as a vector, and one with
    /// another number of components as `name_0`, `name_1`, ...
    void
    add_data_vector(const ConstVectorView &vector,
                    const std::string     &name,
                    DataVectorType         type = type_automatic);

    /// Add a field with a name for each component. Without an @p interpretation, all are scalars.
    void
    add_data_vector(const ConstVectorView             &vector,
                    const std::vector<std::string>    &names,
                    const std::vector<Interpretation> &interpretation = {});

    /// Add a field or cell data with a name for each component, in deal.II's order of arguments.
    void
    add_data_vector(const ConstVectorView             &vector,
                    const std::vector<std::string>    &names,
                    DataVectorType                     type,
                    const std::vector<Interpretation> &interpretation = {});

    /// Add the quantities that a @p postprocessor computes from a field's values, gradients and
    /// Hessians, as VEMValues gives them. The postprocessor must live until the file is written,
    /// and cannot ask for its cell.
    void
    add_data_vector(const ConstVectorView                &vector,
                    const dealii::DataPostprocessor<dim> &postprocessor);

    /// Add a field of any @p dof_handler on the same mesh, and attach that handler if none is.
    void
    add_data_vector(const PolygonalDoFHandler<dim> &dof_handler,
                    const ConstVectorView          &vector,
                    const std::string              &name);

    /// Add a field of any @p dof_handler on the same mesh, with a name for each component.
    void
    add_data_vector(const PolygonalDoFHandler<dim>    &dof_handler,
                    const ConstVectorView             &vector,
                    const std::vector<std::string>    &names,
                    const std::vector<Interpretation> &interpretation = {});

    /// Add the output of a @p postprocessor for a field of any @p dof_handler on the same mesh.
    void
    add_data_vector(const PolygonalDoFHandler<dim>       &dof_handler,
                    const ConstVectorView                &vector,
                    const dealii::DataPostprocessor<dim> &postprocessor);

    /// Add one number for each of the mesh's n_active_cells() cells.
    void
    add_cell_data(const ConstVectorView &values, const std::string &name);

    /// Set how finely cells are drawn. Each cell is split into simple pieces, such as
    /// quadrilaterals or pyramids, and each piece into @p n_subdivisions parts per direction. The
    /// default 0 means the cell's degree, or half of it for a polyhedron of several pieces.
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

    /// Write the file @p path, which ends in `.vtu` or `.pvtu`. On several ranks, or for `.pvtu`,
    /// each rank writes `name.RANK.vtu`, and `name.pvtu` lists them. Return the name of the file to
    /// open.
    std::string
    write(const std::string &path) const;

    /// Write this rank's cells to a stream. Not collective.
    void
    write_vtu(std::ostream &out) const;

    /// Write the `.pvtu` record that lists the files @p pieces of all ranks. Not collective.
    void
    write_pvtu_record(std::ostream &out, const std::vector<std::string> &pieces) const;

    /// Call write() with the path `directory + name_counter.pvtu`, and return that file name
    /// without the directory. Each rank writes its own file: @p n_groups is ignored.
    std::string
    write_vtu_with_pvtu_record(const std::string &directory,
                               const std::string &name,
                               unsigned int       counter,
                               MPI_Comm           communicator,
                               unsigned int       n_digits = dealii::numbers::invalid_unsigned_int,
                               unsigned int       n_groups = 0) const;

  private:
    const PolygonalDoFHandler<dim> &
    attached() const;

    bool
    is_cell_data(const ConstVectorView &vector, const std::string &name, DataVectorType type) const;

    void
    check_name(const std::string &name) const;

    void
    add_field(const PolygonalDoFHandler<dim>       &owner,
              const ConstVectorView                &vector,
              const dealii::DataPostprocessor<dim> *postprocessor,
              const std::vector<std::string>       &names,
              const std::vector<Interpretation>    &interpretation);

    void
    add_output_field(internal::OutputField<dim> field);

    /// With all arrays, and no cells.
    internal::VTUFile
    empty_file() const;

    internal::VTUFile
    draw() const;

    /// For attach_triangulation().
    std::shared_ptr<PolygonalDoFHandler<dim>>                   own_dof_handler;
    internal::Observer<const PolygonalDoFHandler<dim>>          dof_handler;
    unsigned int                                                dof_revision = 0, subdivisions = 0;
    std::optional<double>                                       time;
    std::vector<internal::OutputField<dim>>                     fields;
    std::vector<std::pair<std::string, dealii::Vector<double>>> cell_data;

    friend class VEMTimeSeries;
    friend class VEMResults<dim>;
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
    /// Create a series. The steps of `name.pvd` go to `name-0.vtu`, `name-1.vtu`, ... beside it. A
    /// restarted run continues the @p earlier_steps that get_steps() gave.
    explicit VEMTimeSeries(std::string                                 pvd_path,
                           std::vector<std::pair<double, std::string>> earlier_steps = {});

    /// Return the time and the file name of each step so far.
    const std::vector<std::pair<double, std::string>> &
    get_steps() const
    {
      return steps;
    }

    /// Write the fields of @p data_out as the step at @p time. Collective.
    template <int dim>
    void
    write_step(VEMDataOut<dim> &data_out, double time);

    /// Save or load the steps so far, so that a restarted run continues the list.
    template <typename Archive>
    void
    serialize(Archive &archive, unsigned int /*version*/)
    {
      archive &boost::serialization::make_nvp("steps", steps);
    }

  private:
    std::string                                 path;
    std::vector<std::pair<double, std::string>> steps;
  };
} // namespace dealvem

#endif
