#include <dealvem/numerics/data_out.h>

#include <filesystem>

#include "base/errors.h"
#include "io/output_file.h"
#include "io/pvd_writer.h"
#include "io/vtu_writer.h"
#include "numerics/cell_drawing.h"
#include "numerics/cell_function.h"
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
      const unsigned int rank = this_rank(comm), n_ranks = number_of_ranks(comm);
      if (n_ranks == 1 && extension_of(path) == ".vtu")
        {
          file.write(path);
          return path;
        }
      const std::string base = without_extension(path);
      collectively(comm, [&] { file.write(concat(base, '.', rank, ".vtu")); });
      collectively(comm, [&] {
        std::vector<std::string> pieces;
        for (unsigned int r = 0; r < n_ranks && rank == 0; ++r)
          pieces.push_back(concat(file_name_of(base), '.', r, ".vtu"));
        if (rank == 0)
          file.write_record(base + ".pvtu", pieces);
      });
      return base + ".pvtu";
    }
  } // namespace

  template <int dim>
  void
  VEMDataOut<dim>::attach_dof_handler(const PolygonalDoFHandler<dim> &new_dof_handler)
  {
    dof_revision = DoFAccess::storage(new_dof_handler).revision;
    dof_handler  = &new_dof_handler;
    vectors.clear();
    fields.clear();
    cell_data.clear();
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
        name != "rank" &&
        std::none_of(
          fields.begin(), fields.end(), [&](const Field &field) { return field.name == name; }) &&
        std::none_of(
          cell_data.begin(), cell_data.end(), [&](const auto &data) { return data.first == name; }),
      "The output name '",
      name,
      "' is empty or already in use.");
  }

  template <int dim>
  void
  VEMDataOut<dim>::add_data_vector(const ConstVectorView &vector, const std::string &name)
  {
    const unsigned int       n = attached().get_fe().n_components();
    std::vector<std::string> names(n, name);
    for (unsigned int c = 0; c < n && n > 1 && n != dim; ++c)
      names[c] += '_' + std::to_string(c);
    add_data_vector(vector,
                    names,
                    std::vector(n,
                                n == dim ?
                                  DataComponentInterpretation::component_is_part_of_vector :
                                  DataComponentInterpretation::component_is_scalar));
  }

  template <int dim>
  void
  VEMDataOut<dim>::add_data_vector(const ConstVectorView             &vector,
                                   const std::vector<std::string>    &names,
                                   const std::vector<Interpretation> &interpretation)
  {
    const unsigned int n = attached().get_fe().n_components();
    require(names.size() == n && (interpretation.empty() || interpretation.size() == n),
            "Give a name and an interpretation for each of the ",
            n,
            " components.");
    vectors.push_back(std::make_shared<DistributedVector>(ghosted_copy(*dof_handler, vector)));
    for (unsigned int c = 0; c < n; c += fields.back().n_components)
      {
        const bool is_vector =
          !interpretation.empty() &&
          interpretation[c] == DataComponentInterpretation::component_is_part_of_vector;
        require(!is_vector || (c + dim <= n && std::count(&interpretation[c],
                                                          &interpretation[c] + dim,
                                                          interpretation[c]) == dim),
                "A vector needs ",
                dim,
                " consecutive components.");
        check_name(names[c]);
        fields.push_back(
          {names[c], static_cast<unsigned int>(vectors.size() - 1), c, is_vector ? dim : 1U});
      }
  }

  template <int dim>
  void
  VEMDataOut<dim>::add_cell_data(const Vector<double> &values, const std::string &name)
  {
    require_on_all_ranks(attached().get_communicator(),
                         values.size() == attached().get_triangulation().n_active_cells(),
                         "The cell data '",
                         name,
                         "' have ",
                         values.size(),
                         " entries for ",
                         attached().get_triangulation().n_active_cells(),
                         " cells.");
    check_name(name);
    cell_data.emplace_back(name, values);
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
    for (const Field &field : fields)
      file.point_data.push_back({field.name, field.n_components == 1 ? 1U : 3U, {}});
    for (const auto &data : cell_data)
      file.cell_data.push_back({data.first, 1, {}});
    file.cell_labels = {
      {"cell", 1, {}}, {"degree", 1, {}}, {"material_id", 1, {}}, {"rank", 1, {}}};
    if (time)
      file.field_data = {{"TIME", 1, {*time}}};

    struct Scratch
    {
      CellFunction<dim>   function;
      Points<dim>         points;
      std::vector<double> values;
      Dense               basis;
    };

    const auto add_cell = [&](const unsigned int c, Scratch &scratch, VTUFile &part) {
      auto &[function, points, values, basis] = scratch;
      const DoFCell<dim> cell                 = dof_handler->cell(c);
      function.space.reinit(*cell);
      draw_cell(function.space, subdivisions, part, points);
      function.space.evaluate_basis(points, basis);
      for (unsigned int f = 0; f < fields.size(); ++f)
        {
          auto             &array = part.point_data[f];
          const std::size_t start = array.values.size();
          array.values.resize(start + points.size() * array.n_components);
          function.read_dofs(cell, *vectors[fields[f].vector]);
          for (unsigned int d = 0; d < fields[f].n_components; ++d)
            {
              sum_polynomial(
                basis,
                function.project(function.space.value_projector(), fields[f].first_component + d)
                  .data(),
                basis.m(),
                values);
              for (std::size_t q = 0; q < points.size(); ++q)
                array.values[start + q * array.n_components + d] = values[q];
            }
        }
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
    collectively(attached().get_communicator(), [&] {
      // Threads draw a stretch of cells, and one appends it, so the file does not depend on their
      // number.
      const unsigned int n_cells = dof_handler->get_triangulation().n_locally_owned_active_cells();
      std::vector<VTUFile> parts(1024, file);
      for (unsigned int first = 0; first < n_cells; first += parts.size())
        {
          const unsigned int n = std::min<unsigned int>(parts.size(), n_cells - first);
          parallel_loop(n, Scratch(), [&](const unsigned int k, Scratch &scratch) {
            add_cell(first + k, scratch, parts[k]);
          });
          for (unsigned int k = 0; k < n; ++k)
            file.take_cells_of(parts[k]);
        }
    });
    return write_pieces(file, path, dof_handler->get_communicator());
  }

  VEMTimeSeries::VEMTimeSeries(std::string pvd_path)
    : path(std::move(pvd_path))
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
  template class VEMDataOut<3>;
  template void
  VEMTimeSeries::write_step(VEMDataOut<3> &, double);
} // namespace dealvem
