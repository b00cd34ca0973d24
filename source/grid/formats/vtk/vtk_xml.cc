#include <filesystem>

#include "grid/formats/common/parsers.h"
#include "grid/formats/vtk/own_arrays.h"
#include "grid/formats/vtk/vtk_structured.h"
#include "grid/formats/vtk/vtk_xml_geometry.h"

namespace dealvem::internal
{
  namespace
  {
    /// The name of the array of points or cells that has a @p role, in lower case.
    std::string
    name_of_role(const pugi::xml_node &data, const char *role)
    {
      const std::string given = attribute_of(data, role);
      return given.empty() ? role : given;
    }

    std::vector<double>
    read_role(VTKDocument          &document,
              const pugi::xml_node &data,
              const char           *role,
              const double          length)
    {
      const std::string    name  = name_of_role(data, role);
      const pugi::xml_node array = array_named(data, name.c_str());
      return array.empty() && name == role ? std::vector<double>() :
                                             document.read_array(array, name, length);
    }

    /// A fault in an array that the mesh does not need gets only a warning.
    enum class Need
    {
      needed,
      optional
    };

    /// Reads the pieces of one or several files.
    class XMLPieceReader
    {
    public:
      XMLPieceReader(const MeshRepairOptions &options,
                     const pugi::xml_node    &record,
                     const std::size_t        n_files)
        : options(options)
        , record(record)
        , n_files(n_files)
      {}

      void
      add_file(VTKDocument &document)
      {
        const pugi::xml_node dataset = document.root.find_child(
          [](const pugi::xml_node &child) { return is_data_set(to_lower(child.name())); });
        require(!dataset.empty(),
                "the file holds no UnstructuredGrid, PolyData, ImageData, RectilinearGrid or "
                "StructuredGrid.");
        const std::string type = to_lower(dataset.name());
        require(first_type.empty() || type == first_type ||
                  !(is_structured(type) || is_structured(first_type)),
                "the pieces are data sets of different kinds.");
        first_type = type;

        // What is needed comes first, so that nothing else can take its share of the inflation
        // limit.
        std::vector<std::pair<pugi::xml_node, VTKPiece>> pieces;
        for (const pugi::xml_node &node : dataset.children())
          if (to_lower(node.name()) == "piece")
            pieces.emplace_back(node, read_piece(document, node, type));
        std::vector<double> face_id_rows = read_fields(document, child_named(dataset, "fielddata"));
        for (auto &[node, piece] : pieces)
          if (piece.lattice)
            lattices.push_back(std::move(piece));
          else if (!piece.types.empty())
            {
              read_arrays(document, node, Need::optional, piece);
              piece.face_id_rows = std::move(face_id_rows);
              piece.add_to(mesh, options);
              face_id_rows = std::move(piece.face_id_rows);
            }
        if (!child_named(document.root, "dealiidata").empty())
          mesh.warn(
            "The serialised triangulation in the file is not used, and nor are its boundary "
            "ids. GridOut's .vtk and .msh files keep them.");
      }

      FileMesh
      finish()
      {
        if (is_structured(first_type))
          add_structured(std::move(lattices), options, mesh);
        return std::move(mesh);
      }

      static bool
      is_data_set(const std::string &type)
      {
        return type == "unstructuredgrid" || type == "polydata" || is_structured(type);
      }

    private:
      static bool
      is_structured(const std::string &type)
      {
        return type == "imagedata" || type == "rectilineargrid" || type == "structuredgrid";
      }

      VTKPiece
      read_piece(VTKDocument &document, const pugi::xml_node &node, const std::string &type)
      {
        VTKPiece piece;
        piece.is_one_of_several = n_files > 1;
        if (is_structured(type))
          {
            piece.lattice = {type == "imagedata"       ? VTKLattice::Kind::image :
                             type == "rectilineargrid" ? VTKLattice::Kind::rectilinear :
                                                         VTKLattice::Kind::curvilinear};
            read_lattice(document, node, record, piece);
          }
        else
          read_unstructured(document, node, piece);
        read_arrays(document, node, Need::needed, piece);
        if (options.curved_edges == CurvedEdges::keep && !piece.lattice)
          {
            piece.rational_weights = read_role(document,
                                               child_named(node, "pointdata"),
                                               "rationalweights",
                                               static_cast<double>(piece.points.size()) / 3);
            piece.degrees          = read_role(document,
                                      child_named(node, "celldata"),
                                      "higherorderdegrees",
                                      3 * static_cast<double>(piece.types.size()));
          }
        return piece;
      }

      /// All arrays of a structured set are needed, since any may turn out to hold its materials.
      void
      read_arrays(VTKDocument          &document,
                  const pugi::xml_node &node,
                  const Need            need,
                  VTKPiece             &piece)
      {
        for (const bool on_cells : {true, false})
          {
            const pugi::xml_node data = child_named(node, on_cells ? "celldata" : "pointdata");
            const double         n_rows =
              piece.lattice ?
                        (on_cells ? piece.lattice->n_cells() : piece.lattice->n_points()) :
                        static_cast<double>(on_cells ? piece.types.size() : piece.points.size() / 3);
            const std::string role =
              name_of_role(data, on_cells ? "higherorderdegrees" : "rationalweights");
            for (const pugi::xml_node &array : data.children())
              {
                const std::string name = exact_attribute_of(array, "name"),
                                  type = attribute_of(array, "type");
                const bool is_needed =
                  piece.lattice ||
                  (on_cells && (IdArrays(options).is_used(name) || name == own_arrays::cell_index));
                if (is_needed != (need == Need::needed) || array.type() != pugi::node_element ||
                    type == "string" || to_lower(name) == role)
                  continue;
                try
                  {
                    const double width =
                      std::clamp(number_of(array, "numberofcomponents"), 1., 1e9);
                    (on_cells ? piece.cell_data : piece.point_data)
                      .push_back({{name.empty() ? "unnamed" : name,
                                   static_cast<unsigned int>(width),
                                   document.read_array(array, name, width * n_rows)},
                                  !starts_with(type, "float")});
                  }
                catch (const ExcVEM &error)
                  {
                    if (is_needed)
                      throw;
                    mesh.warn(
                      "The array '", name, "' is not used, and cannot be read: ", error.what());
                  }
              }
          }
      }

      /// Returns the rows of own_arrays::face_ids.
      std::vector<double>
      read_fields(VTKDocument &document, const pugi::xml_node &list)
      {
        std::vector<double> rows;
        for (const pugi::xml_node &array : list.children())
          if (const std::string name = exact_attribute_of(array, "name");
              name == own_arrays::face_ids)
            rows = document.read_array(
              array, name, own_arrays::face_ids_width * number_of(array, "numberoftuples"));
          else if (name == own_arrays::curved_faces)
            {
              if (options.curved_edges == CurvedEdges::keep)
                mesh.curved_face_rows =
                  document.read_array(array, name, 3 * number_of(array, "numberoftuples"));
            }
          else if (const auto values = try_to_read(document,
                                                   array,
                                                   starts_with(name, own_arrays::periodic_pair) ?
                                                     number_of(array, "numberoftuples") :
                                                     2))
            VTKPiece::add_field_array(name, *values, mesh);
        return rows;
      }

      /// Nothing if the array cannot be read, or has another @p length.
      static std::optional<std::vector<double>>
      try_to_read(VTKDocument &document, const pugi::xml_node &array, const double length)
      {
        try
          {
            return document.read_array(array, "", length);
          }
        catch (const ExcVEM &)
          {
            return std::nullopt;
          }
      }

      const MeshRepairOptions &options;
      pugi::xml_node           record;
      std::size_t              n_files;
      FileMesh                 mesh{0};
      std::string              first_type;
      std::vector<VTKPiece>    lattices;
    };

    /// The element of a parallel file that lists its pieces.
    pugi::xml_node
    record_of(const VTKDocument &document)
    {
      return document.root.find_child([](const pugi::xml_node &child) {
        const std::string type = to_lower(child.name());
        return starts_with(type, "p") && XMLPieceReader::is_data_set(type.substr(1));
      });
    }

    std::vector<std::string>
    piece_files(const VTKDocument &document, const std::string &path)
    {
      std::vector<std::string> files;
      for (const pugi::xml_node &node : record_of(document).children())
        if (const std::string source = exact_attribute_of(node, "source");
            to_lower(node.name()) == "piece" && !source.empty())
          files.push_back(std::filesystem::path(path).parent_path() / source);
      return files;
    }
  } // namespace

  std::vector<std::string>
  vtk_piece_files(const MeshFile &file)
  {
    return piece_files(VTKDocument(file.text), file.path);
  }

  FileMesh
  parse_vtk_xml(const MeshFile &file)
  {
    VTKDocument                    document(file.text);
    const std::vector<std::string> paths = piece_files(document, file.path);
    XMLPieceReader                 reader(file.options, record_of(document), paths.size());
    if (paths.empty())
      reader.add_file(document);
    for (const std::string &path : paths)
      try
        {
          const std::string text = read_text(path);
          VTKDocument       piece(text);
          reader.add_file(piece);
        }
      catch (const ExcVEM &error)
        {
          fail("in the piece ", path, ": ", error.what());
        }
    return reader.finish();
  }
} // namespace dealvem::internal
