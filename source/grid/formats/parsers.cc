#include <cstring>
#include <filesystem>
#include <fstream>

#include "grid/formats/parsers.h"
#include "io/inflation.h"

namespace dealvem::internal
{
  namespace
  {
    /// The numbers on the first line that is not a comment; 0 if it has anything else.
    unsigned int
    count_first_numbers(const std::string_view text)
    {
      Tokenizer    in(text, "#%");
      unsigned int n = 0;
      for (in.at_end(); !in.at_line_end() && n < 100; ++n)
        if (in.word("a number").find_first_not_of("0123456789.eE+-") != std::string_view::npos)
          return 0;
      return n;
    }

    Parser *
    parser_by_start(const std::string_view text)
    {
      const std::vector<std::pair<const char *, Parser *>> starts = {
        {"off", parse_off},
        {"coff", parse_off},
        {"noff", parse_off},
        {"v ", parse_obj},
        {"ply", parse_ply},
        {"vertices", parse_fvca},
        {"***tess", parse_neper},
        {"ovm", parse_open_volume_mesh},
        {"# vtk", parse_legacy_vtk},
        {"<?xml", parse_vtk_xml},
        {"<vtkfile", parse_vtk_xml},
        {"$", parse_gmsh},
        {"*", parse_abaqus},
        {"-1 ", parse_unv},
        {"meshversionformatted", parse_medit},
        {"object ", parse_open_dx},
        {"deal ", parse_xda},
        {"libm", parse_xda},
        {"title", parse_tecplot},
        {"variables", parse_tecplot},
        {"zone", parse_tecplot},
        {"# created by comsol", parse_comsol}};
      for (const std::string &start : {to_lower(text.substr(0, 32)), Tokenizer(text).peek() + ' '})
        for (const auto &[mark, parser] : starts)
          if (starts_with(start, mark))
            return parser;
      return nullptr;
    }
  } // namespace

  Parser &
  choose_parser(const std::string &extension, const std::string_view text)
  {
    const std::map<std::string, Parser *> by_extension = {
      {".off", parse_off},      {".obj", parse_obj},     {".ply", parse_ply},
      {".typ1", parse_fvca},    {".typ2", parse_fvca},   {".vtk", parse_legacy_vtk},
      {".vtu", parse_vtk_xml},  {".vtp", parse_vtk_xml}, {".pvtu", parse_vtk_xml},
      {".pvtp", parse_vtk_xml}, {".msh", parse_gmsh},    {".gmsh", parse_gmsh},
      {".mat", parse_matlab},   {".ucd", parse_ucd},     {".unv", parse_unv},
      {".dbmesh", parse_medit}, {".xda", parse_xda},     {".mphtxt", parse_comsol},
      {".ugrid", parse_ugrid},  {".dx", parse_open_dx},  {".gnuplot", parse_gnuplot},
      {".gpl", parse_gnuplot},  {".tess", parse_neper},  {".ovm", parse_open_volume_mesh}};
    if (extension == ".msh" && !starts_with(Tokenizer(text).peek(), "$"))
      {
        require(!starts_with(Tokenizer(text).peek(), "("),
                "this is a mesh of Fluent, not of Gmsh or FVCA6. OpenFOAM's fluent3DMeshToFoam "
                "converts it.");
        return parse_fvca6;
      }
    if (const auto found = by_extension.find(extension); found != by_extension.end())
      return *found->second;
    if (Parser *parser = parser_by_start(text))
      return *parser;
    for (const char *picture : {".eps", ".svg", ".fig", ".mathgl", ".png"})
      require(extension != picture,
              "this is a picture, not a mesh. Write the mesh as .msh, .vtk, .vtu or .ucd.");
    const unsigned int n_numbers = count_first_numbers(text);
    if (extension == ".inp" || (n_numbers == 5 && extension != ".txt" && extension != ".dat"))
      return parse_ucd;
    require(
      extension == ".txt" || extension == ".dat",
      "the format is not known. Use one of the extensions .off .obj .ply .typ1 .typ2 .vtk .vtu "
      ".vtp .pvtu .msh .mat .txt .inp .ucd .unv .mesh .xda .dat .mphtxt .ugrid .dx .gnuplot .ele "
      ".tess .ovm, or a folder of OpenFOAM or PolyDiM.");
    // PolyMesher's count may share its line with coordinates, but those are not all whole.
    Tokenizer in(text, "#%");
    in.at_end();
    return n_numbers == 7 && in.rest_of_line().find('.') == std::string_view::npos ?
             parse_ugrid :
             parse_polymesher;
  }

  void
  refuse_unknown_cells(Tokenizer ahead, const std::string &section, const unsigned int n_numbers)
  {
    const Tokenizer start = ahead;
    for (unsigned int row = 0; row < 2 && ahead.next_is_number(); ++row)
      {
        unsigned int n_whole = 0;
        for (ahead.at_end(); !ahead.at_line_end(); ++n_whole)
          if (ahead.word("a number").find_first_not_of("-0123456789") != std::string_view::npos)
            return;
        if (n_whole >= n_numbers)
          start.fail(
            "the section ",
            Tokenizer::quoted(section),
            " is not known, and seems to hold cells. They would be missing from the mesh.");
      }
  }

  bool
  MeshFolder::parse_if_present(const std::string &name, const Read &read) const
  {
    try
      {
        const std::optional<std::string> text = find(name);
        if (text)
          read(*text);
        return text.has_value();
      }
    catch (const ExcVEM &error)
      {
        fail("in '", stem, name, "': ", error.what());
      }
  }

  void
  MeshFolder::parse(const std::string &name, const Read &read) const
  {
    require(parse_if_present(name, read), "the file '", stem, name, "' is missing.");
  }

  namespace
  {
    std::size_t
    size_of_mesh_file(const std::string &path)
    {
      std::error_code      error;
      const std::uintmax_t size = std::filesystem::file_size(path, error);
      require(!error, "cannot open the file: ", error.message(), '.');
      require(size > 0, "the file is empty.");
      return size;
    }
  } // namespace

  std::string
  read_whole_file(const std::string &path)
  {
    const std::size_t size = size_of_mesh_file(path);
    std::ifstream     in(path, std::ios::binary);
    std::string       contents(in ? size : 0, '\0');
    require(in.read(contents.data(), static_cast<std::streamsize>(contents.size())).good(),
            "cannot read the file: ",
            std::strerror(errno),
            '.');
    return contents;
  }

  std::string
  read_text(const std::string &path)
  {
    return decode_text(read_inflated(path, size_of_mesh_file(path)));
  }
} // namespace dealvem::internal
