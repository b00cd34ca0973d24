#include "grid/formats/format_table.h"

namespace dealvem::internal
{
  namespace
  {
    struct Format
    {
      Parser *parser;
      /// The extensions that only this format has, and how its files begin. Both are in lower case.
      std::vector<std::string> extensions, starts;
    };

    /// Of two starts that fit a file, the earlier counts.
    const std::vector<Format> &
    formats()
    {
      static const std::vector<Format> table = {
        {parse_off, {".off"}, {"off", "coff", "noff"}},
        {parse_obj, {".obj"}, {"v "}},
        {parse_ply, {".ply"}, {"ply"}},
        {parse_fvca, {".typ1", ".typ2"}, {"vertices"}},
        {parse_legacy_vtk, {".vtk"}, {"# vtk"}},
        {parse_vtk_xml,
         {".vtu", ".vtp", ".pvtu", ".pvtp", ".vti", ".vtr", ".vts", ".pvti", ".pvtr", ".pvts"},
         {"<?xml", "<vtkfile"}},
        {parse_gmsh, {".msh", ".gmsh"}, {"$"}},
        {parse_matlab, {".mat"}, {}},
        {parse_neper, {".tess"}, {"***tess"}},
        {parse_open_volume_mesh, {".ovm"}, {"ovm"}},
        {parse_grdecl,
         {".grdecl", ".data"},
         {"specgrid", "runspec", "--", "noecho", "mapunits", "mapaxes"}},
        {parse_abaqus, {}, {"*"}},
        {parse_ucd, {".ucd"}, {}},
        {parse_unv, {".unv", ".uff"}, {"-1 "}},
        {parse_nastran, {".bdf", ".nas", ".nastran", ".fem", ".blk"}, {}},
        {parse_medit, {".dbmesh"}, {"meshversionformatted"}},
        {parse_xda, {".xda"}, {"deal ", "libm"}},
        {parse_tecplot, {}, {"title", "variables", "zone"}},
        {parse_comsol, {".mphtxt"}, {"# created by comsol"}},
        {parse_ugrid, {".ugrid"}, {}},
        {parse_open_dx, {".dx"}, {"object "}},
        {parse_gnuplot, {".gnuplot", ".gpl"}, {}}};
      return table;
    }

    std::string
    all_extensions()
    {
      std::string list;
      for (const Format &format : formats())
        for (const std::string &extension : format.extensions)
          list += ' ' + extension;
      return list;
    }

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
  } // namespace

  Parser &
  choose_parser(const std::string &extension, const std::string_view text)
  {
    if (extension == ".msh" && !starts_with(Tokenizer(text).peek(), "$"))
      {
        require(!starts_with(Tokenizer(text).peek(), "("),
                "this is a mesh of Fluent, not of Gmsh or FVCA6. OpenFOAM's fluent3DMeshToFoam "
                "converts it.");
        return parse_fvca6;
      }
    for (const Format &format : formats())
      if (std::count(format.extensions.begin(), format.extensions.end(), extension) > 0)
        return *format.parser;
    if (looks_like_nastran(text))
      return parse_nastran;
    for (const std::string &start : {to_lower(text.substr(0, 32)), Tokenizer(text).peek() + ' '})
      for (const Format &format : formats())
        for (const std::string &mark : format.starts)
          if (starts_with(start, mark))
            return *format.parser;
    for (const char *picture : {".eps", ".svg", ".fig", ".mathgl", ".png"})
      require(extension != picture,
              "this is a picture, not a mesh. Write the mesh as .msh, .vtk, .vtu or .ucd.");
    const unsigned int n_numbers = count_first_numbers(text);
    if (extension == ".inp" || (n_numbers == 5 && extension != ".txt" && extension != ".dat"))
      return parse_ucd;
    require(extension == ".txt" || extension == ".dat",
            "the format is not known. Use one of the extensions",
            all_extensions(),
            " .txt .inp .mesh .dat .ele .exo .med .cgns, or a folder of OpenFOAM or PolyDiM.");
    // PolyMesher's count may share its line with coordinates, but those are not all whole.
    Tokenizer in(text, "#%");
    in.at_end();
    return n_numbers == 7 && in.rest_of_line().find('.') == std::string_view::npos ?
             parse_ugrid :
             parse_polymesher;
  }
} // namespace dealvem::internal
