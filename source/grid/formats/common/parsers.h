#ifndef dealvem_grid_formats_common_parsers_h
#define dealvem_grid_formats_common_parsers_h

#include <filesystem>

#include "grid/formats/common/file_mesh.h"

namespace dealvem::internal
{
  /// What a parser is given.
  struct MeshFile
  {
    std::string_view text;
    /// For the formats that reach other files, or a library that opens the file itself.
    std::string              path;
    const MeshRepairOptions &options;
  };

  // Their messages name the line, and the caller adds the file.
  using Parser = FileMesh(const MeshFile &file);
  Parser parse_off, parse_obj, parse_fvca, parse_polymesher, parse_ply, parse_gmsh,
    parse_legacy_vtk, parse_vtk_xml, parse_matlab, parse_ucd, parse_abaqus, parse_unv, parse_medit,
    parse_xda, parse_tecplot, parse_comsol, parse_ugrid, parse_open_dx, parse_gnuplot, parse_fvca6,
    parse_neper, parse_open_volume_mesh, parse_nastran, parse_grdecl;

  /// Nastran's decks have many extensions, and no fixed start.
  bool
  looks_like_nastran(std::string_view text);

  /// The files of a format that has several.
  struct MeshFolder
  {
    using Read = std::function<void(std::string_view text)>;

    /// These name the file in the errors of @p read.
    bool
    parse_if_present(const std::string &name, const Read &read) const;
    void
    parse(const std::string &name, const Read &read) const;

    /// The contents of the file whose name is the #stem and this, if there is one.
    std::function<std::optional<std::string>(const std::string &name)> find;
    std::string                                                        stem = {};
  };

  /// The entry of a @p folder with this @p name, or else with it in another letter case, or
  /// gzipped.
  std::optional<std::filesystem::path>
  find_entry(const std::filesystem::path &folder, const std::string &name);

  /// The files of a @p folder whose names begin with the @p stem.
  MeshFolder
  files_in(const std::filesystem::path &folder, const std::string &stem = "");

  /// An OpenFOAM case, or any folder in it that has a mesh.
  FileMesh
  parse_foam_case(const std::filesystem::path &folder);

  using FolderParser = FileMesh(const MeshFolder &folder);
  FolderParser parse_open_foam, parse_polydim, parse_node_ele;

  /// A section that a parser does not know may be passed over, unless cells would be lost. Throws
  /// if what lies @p ahead, after a count, is a row of at least @p n_numbers whole numbers.
  void
  refuse_unknown_cells(Tokenizer ahead, const std::string &section, unsigned int n_numbers);

  std::string
  read_whole_file(const std::string &path);

  /// The text of a file in any encoding, gzipped or not.
  std::string
  read_text(const std::string &path);

  /// The files that a .pvtu or .pvtp file joins.
  std::vector<std::string>
  vtk_piece_files(const MeshFile &file);

  /// For the program alone: matio has one log for the whole process, and no way to restore it.
  void
  silence_matlab_log();

  /// Whether a MATLAB variable of this name may hold a part of a mesh.
  bool
  is_matlab_mesh_variable(const std::string &name);

  /// Throws unless the sizes that a MATLAB file declares fit into it, since matio trusts them.
  void
  check_matlab_sizes(std::string_view contents);
} // namespace dealvem::internal

#endif
