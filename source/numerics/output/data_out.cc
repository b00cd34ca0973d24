#include <dealvem/numerics/data_out.h>

#include <filesystem>

#include "base/errors.h"
#include "io/output_file.h"
#include "io/pvd_writer.h"
#include "numerics/output/field_drawing.h"
#include "parallel/collective.h"
#include "parallel/parallel_loop.h"

namespace dealvem
{
  using namespace dealii;
  using namespace internal;

  namespace
  {
    std::string
    without_extension(const std::string &path)
    {
      return path.substr(0, path.size() - extension_of(path).size());
    }

    std::string
    file_name_of(const std::string &path)
    {
      return std::filesystem::path(path).filename();
    }

    std::string
    write_pieces(const VTUFile &file, const std::string &path, const MPI_Comm comm)
    {
      const std::vector<std::string> files = vtu_output_files(path, number_of_ranks(comm));
      collectively(comm,
                   [&] { file.write(files.size() == 1 ? path : files[1 + this_rank(comm)]); });
      collectively(comm, [&] {
        if (files.size() == 1 || this_rank(comm) > 0)
          return;
        std::vector<std::string> pieces(files.size() - 1);
        std::transform(files.begin() + 1, files.end(), pieces.begin(), file_name_of);
        write_file(files[0], [&](std::ostream &out) { file.write_record(out, pieces); });
      });
      return files[0];
    }

    /// A user's stream may have any locale and any flags.
    void
    write_to_stream(std::ostream &out, const std::function<void(std::ostream &)> &write)
    {
      require(out.good(), "Cannot write the output: its stream is not open, or has failed.");
      std::ostream plain(out.rdbuf());
      plain.std::ios_base::imbue(std::locale::classic());
      write(plain);
      require(plain.flush().good(), "Cannot write the output to its stream.");
    }
  } // namespace

  template <int dim>
  void
  VEMDataOut<dim>::attach_dof_handler(const PolygonalDoFHandler<dim> &new_dof_handler)
  {
    dof_revision = DoFAccess::storage(new_dof_handler).revision;
    dof_handler  = &new_dof_handler;
    fields.clear();
    cell_data.clear();
  }

  template <int dim>
  void
  VEMDataOut<dim>::attach_triangulation(const PolygonalTriangulation<dim> &mesh)
  {
    auto linear = std::make_shared<PolygonalDoFHandler<dim>>(mesh);
    linear->distribute_dofs(FE_VEM<dim>(1));
    attach_dof_handler(*linear);
    own_dof_handler = std::move(linear);
  }

  template <int dim>
  const PolygonalDoFHandler<dim> &
  VEMDataOut<dim>::attached() const
  {
    require(dof_handler != nullptr && DoFAccess::storage(*dof_handler).revision == dof_revision,
            "Call attach_dof_handler() first, and again after each distribute_dofs().");
    return *dof_handler;
  }

  template <int dim>
  void
  VEMDataOut<dim>::check_name(const std::string &name) const
  {
    require(
      !name.empty() && name != "cell" && name != "degree" && name != "material_id" &&
        name != "rank" && name != "vtkGhostType" &&
        std::none_of(fields.begin(),
                     fields.end(),
                     [&](const OutputField<dim> &field) {
                       return std::any_of(field.arrays.begin(),
                                          field.arrays.end(),
                                          [&](const auto &array) { return array.name == name; });
                     }) &&
        std::none_of(
          cell_data.begin(), cell_data.end(), [&](const auto &data) { return data.first == name; }),
      "The output name '",
      name,
      "' is empty or already in use.");
  }

  template <int dim>
  bool
  VEMDataOut<dim>::is_cell_data(const ConstVectorView &vector,
                                const std::string     &name,
                                const DataVectorType   type) const
  {
    const MPI_Comm comm     = attached().get_communicator();
    const bool     has_dofs = dof_handler != own_dof_handler.get();
    if (type != type_automatic)
      return type == type_cell_data;
    if (!has_dofs)
      return true;
    if (on_any_rank(comm, vector.size() != attached().get_triangulation().n_active_cells()))
      return false;
    if (on_any_rank(comm, vector.size() != attached().n_dofs()))
      return true;
    if (this_rank(comm) == 0)
      std::cerr << "Warning: there are as many cells as DoFs, and '" << name
                << "' is taken for DoF data. Pass type_dof_data or type_cell_data.\n";
    return false;
  }

  template <int dim>
  void
  VEMDataOut<dim>::add_field(const PolygonalDoFHandler<dim>    &owner,
                             const ConstVectorView             &vector,
                             const DataPostprocessor<dim>      *postprocessor,
                             const std::vector<std::string>    &names,
                             const std::vector<Interpretation> &interpretation)
  {
    require(&owner != own_dof_handler.get(),
            "Only a mesh is attached. Pass the DoF handler with its vector.");
    const unsigned int n = postprocessor != nullptr ? std::max<unsigned int>(names.size(), 1) :
                                                      owner.get_fe().n_components();
    require(names.size() == n && (interpretation.empty() || interpretation.size() == n),
            "Give a name and an interpretation for each of the ",
            n,
            " components.");

    OutputField<dim> field = {&owner,
                              DoFAccess::storage(owner).revision,
                              std::make_shared<DistributedVector>(ghosted_copy(owner, vector)),
                              nullptr,
                              {}};
    if (postprocessor != nullptr)
      field.postprocessor = std::make_shared<Observer<const DataPostprocessor<dim>>>(postprocessor);
    for (unsigned int c = 0; c < n; c += field.arrays.back().n_components)
      {
        const Interpretation kind = interpretation.empty() ?
                                      DataComponentInterpretation::component_is_scalar :
                                      interpretation[c];
        const unsigned int   size =
          kind == DataComponentInterpretation::component_is_scalar         ? 1 :
            kind == DataComponentInterpretation::component_is_part_of_vector ? dim :
                                                                               dim * dim;
        require(size == 1 ||
                  (c + size <= n &&
                   std::count(&interpretation[c], &interpretation[c] + size, kind) == size),
                size == dim ? "A vector needs " : "A tensor needs ",
                size,
                " consecutive components.");

        for (const auto &array : field.arrays)
          require(
            array.name != names[c], "The output name '", names[c], "' is empty or already in use.");
        field.arrays.push_back({names[c], c, size});
      }
    add_output_field(std::move(field));
  }

  template <int dim>
  void
  VEMDataOut<dim>::add_output_field(OutputField<dim> field)
  {
    const PolygonalDoFHandler<dim> &owner = *field.dof_handler;
    if (dof_handler == nullptr)
      attach_dof_handler(owner);
    require(&owner.get_triangulation() == &attached().get_triangulation(),
            "All fields of one output need the same mesh.");
    for (const auto &array : field.arrays)
      check_name(array.name);
    fields.push_back(std::move(field));
  }

  template <int dim>
  void
  VEMDataOut<dim>::add_data_vector(const ConstVectorView &vector,
                                   const std::string     &name,
                                   const DataVectorType   type)
  {
    if (is_cell_data(vector, name, type))
      add_cell_data(vector, name);
    else
      add_data_vector(attached(), vector, name);
  }

  template <int dim>
  void
  VEMDataOut<dim>::add_data_vector(const ConstVectorView             &vector,
                                   const std::vector<std::string>    &names,
                                   const std::vector<Interpretation> &interpretation)
  {
    add_data_vector(vector, names, type_automatic, interpretation);
  }

  template <int dim>
  void
  VEMDataOut<dim>::add_data_vector(const ConstVectorView             &vector,
                                   const std::vector<std::string>    &names,
                                   const DataVectorType               type,
                                   const std::vector<Interpretation> &interpretation)
  {
    require(type != type_cell_data || names.size() == 1, "Cell data take one name.");
    if (names.size() == 1 && is_cell_data(vector, names[0], type))
      add_cell_data(vector, names[0]);
    else
      add_field(attached(), vector, nullptr, names, interpretation);
  }

  template <int dim>
  void
  VEMDataOut<dim>::add_data_vector(const ConstVectorView        &vector,
                                   const DataPostprocessor<dim> &postprocessor)
  {
    add_data_vector(attached(), vector, postprocessor);
  }

  template <int dim>
  void
  VEMDataOut<dim>::add_data_vector(const PolygonalDoFHandler<dim> &owner,
                                   const ConstVectorView          &vector,
                                   const std::string              &name)
  {
    const unsigned int       n         = owner.get_fe().n_components();
    const bool               is_vector = n == dim && owner.get_fe().n_fields() == 1;
    std::vector<std::string> names(n, name);
    for (unsigned int c = 0; c < n && n > 1 && !is_vector; ++c)
      names[c] += '_' + std::to_string(c);
    add_field(owner,
              vector,
              nullptr,
              names,
              std::vector(n,
                          is_vector ? DataComponentInterpretation::component_is_part_of_vector :
                                      DataComponentInterpretation::component_is_scalar));
  }

  template <int dim>
  void
  VEMDataOut<dim>::add_data_vector(const PolygonalDoFHandler<dim>    &owner,
                                   const ConstVectorView             &vector,
                                   const std::vector<std::string>    &names,
                                   const std::vector<Interpretation> &interpretation)
  {
    add_field(owner, vector, nullptr, names, interpretation);
  }

  template <int dim>
  void
  VEMDataOut<dim>::add_data_vector(const PolygonalDoFHandler<dim> &owner,
                                   const ConstVectorView          &vector,
                                   const DataPostprocessor<dim>   &postprocessor)
  {
    require((postprocessor.get_needed_update_flags() & update_normal_vectors) == 0,
            "The postprocessor asks for normal vectors, but the output has cells and no faces.");
    add_field(owner,
              vector,
              &postprocessor,
              postprocessor.get_names(),
              postprocessor.get_data_component_interpretation());
  }

  template <int dim>
  void
  VEMDataOut<dim>::add_cell_data(const ConstVectorView &values, const std::string &name)
  {
    const unsigned int n = attached().get_triangulation().n_active_cells();
    Vector<double>     copy(n);
    collectively(attached().get_communicator(), [&] {
      require(values.size() == n,
              "The cell data '",
              name,
              "' have ",
              values.size(),
              " entries for ",
              n,
              " cells.");
      const Partitioner   all(n);
      const VectorEntries entries(values, {all});
      std::copy(entries.begin(), entries.end(), copy.begin());
    });
    check_name(name);
    cell_data.emplace_back(name, std::move(copy));
  }

  template <int dim>
  VTUFile
  VEMDataOut<dim>::empty_file() const
  {
    VTUFile file;
    for (const OutputField<dim> &field : fields)
      for (const auto &array : field.arrays)
        file.point_data.push_back({array.name,
                                   array.n_components == 1   ? 1U :
                                   array.n_components == dim ? 3U :
                                                               9U,
                                   {}});
    for (const auto &data : cell_data)
      file.cell_data.push_back({data.first, 1, {}});
    file.cell_labels = {
      {"cell", 1, {}}, {"degree", 1, {}}, {"material_id", 1, {}}, {"rank", 1, {}}};
    file.has_ghost_types = dim == 3;
    if (time)
      file.field_data = {{"TIME", 1, {*time}}};
    return file;
  }

  template <int dim>
  VTUFile
  VEMDataOut<dim>::draw() const
  {
    const unsigned int n_cells = attached().get_triangulation().n_locally_owned_active_cells();
    for (const OutputField<dim> &field : fields)
      require(DoFAccess::storage(*field.dof_handler).revision == field.dof_revision,
              "The DoFs of '",
              field.arrays[0].name,
              "' have changed since it was added.");

    const auto add_cell = [&](const unsigned int c, FieldDrawer<dim> &drawer, DrawnCell &drawn) {
      const DoFCell<dim> cell = dof_handler->cell(c);
      drawer.draw(cell, drawn);
      VTUFile                          &part   = drawn.file;
      const std::array<std::int64_t, 4> labels = {
        {static_cast<std::int64_t>(cell->global_active_cell_index()),
         cell->degree(),
         cell->material_id(),
         cell->subdomain_id()}};
      for (unsigned int k = 0; k < labels.size(); ++k)
        part.cell_labels[k].values.resize(part.types.size(), labels[k]);
      for (unsigned int k = 0; k < cell_data.size(); ++k)
        part.cell_data[k].values.resize(part.types.size(), cell_data[k].second[c]);
    };

    // Threads draw a stretch of cells, and one appends it, so the file does not depend on their
    // number.
    VTUFile                file = empty_file();
    const DrawingPlan      plan = plan_drawing(*dof_handler, fields, subdivisions);
    CellJoiner             joiner(plan);
    std::vector<DrawnCell> parts(1024, {file, {}});
    for (unsigned int first = 0; first < n_cells; first += parts.size())
      {
        const unsigned int n = std::min<unsigned int>(parts.size(), n_cells - first);
        parallel_loop(
          n, FieldDrawer<dim>(fields, plan), [&](const unsigned int k, FieldDrawer<dim> &drawer) {
            add_cell(first + k, drawer, parts[k]);
          });
        for (unsigned int k = 0; k < n; ++k)
          joiner.move(parts[k], file);
      }
    file.group_cells_by_type();
    return file;
  }

  template <int dim>
  std::string
  VEMDataOut<dim>::write(const std::string &path) const
  {
    require(extension_of(path) == ".vtu" || extension_of(path) == ".pvtu",
            "Cannot write ",
            path,
            ": the name must end in .vtu or .pvtu.");
    VTUFile file;
    collectively(attached().get_communicator(), [&] { file = draw(); });
    return write_pieces(file, path, dof_handler->get_communicator());
  }

  template <int dim>
  void
  VEMDataOut<dim>::write_vtu(std::ostream &out) const
  {
    write_to_stream(out, [file = draw()](std::ostream &plain) { file.write(plain); });
  }

  template <int dim>
  void
  VEMDataOut<dim>::write_pvtu_record(std::ostream                   &out,
                                     const std::vector<std::string> &pieces) const
  {
    write_to_stream(out, [&](std::ostream &plain) { empty_file().write_record(plain, pieces); });
  }

  template <int dim>
  std::string
  VEMDataOut<dim>::write_vtu_with_pvtu_record(const std::string &directory,
                                              const std::string &name,
                                              const unsigned int counter,
                                              const MPI_Comm     communicator,
                                              const unsigned int n_digits,
                                              unsigned int /*n_groups*/) const
  {
    require(number_of_ranks(communicator) == number_of_ranks(attached().get_communicator()),
            "The communicator is not that of the mesh.");
    std::string record = name + '_' + Utilities::int_to_string(counter, n_digits) + ".pvtu";
    write(directory + record);
    return record;
  }

  VEMTimeSeries::VEMTimeSeries(std::string                                 pvd_path,
                               std::vector<std::pair<double, std::string>> earlier_steps)
    : path(std::move(pvd_path))
    , steps(std::move(earlier_steps))
  {
    require(extension_of(path) == ".pvd",
            "The name of a time series must end in .pvd, unlike ",
            path,
            '.');
  }

  template <int dim>
  void
  VEMTimeSeries::write_step(VEMDataOut<dim> &data_out, const double time)
  {
    data_out.set_time(time);
    steps.emplace_back(
      time,
      file_name_of(data_out.write(concat(without_extension(path), '-', steps.size(), ".vtu"))));
    const MPI_Comm comm = data_out.attached().get_communicator();
    collectively(comm, [&] {
      if (this_rank(comm) == 0)
        write_pvd(path, steps);
    });
  }

  template class VEMDataOut<2>;
  template void
  VEMTimeSeries::write_step(VEMDataOut<2> &, double);
  template void
  VEMTimeSeries::write_step(VEMDataOut<3> &, double);
  template class VEMDataOut<3>;
} // namespace dealvem
