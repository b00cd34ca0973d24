#include "grid/formats/common/face_table.h"
#include "grid/formats/common/parsers.h"

namespace dealvem::internal
{
  namespace
  {
    /// The next line's words before its count, in lower case, without blanks and without the
    /// letters s at the end, of which files have one or two.
    std::string
    read_section_name(Tokenizer &in)
    {
      std::string name;
      for (Tokenizer ahead = in;
           !ahead.at_line_end() && !(ahead.next_is_number() && !starts_with(ahead.peek(), "->")) &&
           name.size() < 40;
           in = ahead)
        name += ahead.keyword("a word");
      return name.substr(0, name.find_last_not_of('s') + 1);
    }
  } // namespace

  FileMesh
  parse_fvca6(const MeshFile &file)
  {
    Tokenizer                                                 in(file.text);
    FileMesh                                                  mesh(1);
    FaceTable                                                 faces(1);
    std::vector<std::pair<unsigned int, std::vector<double>>> cells;
    std::vector<double>                                       materials;
    for (; !in.at_end(); in.skip_line())
      if (const std::string name = read_section_name(in);
          (name == "vertice" || name == "sommet") && in.next_is_number())
        for (std::size_t n = in.count("the number of vertices"); n > 0; --n)
          mesh.read_vertex(in);
      else if (name == "volumes->face" || name == "controlvolumes->face")
        for (std::size_t n = in.count("the number of cells"); n > 0; --n)
          {
            in.at_end();
            const unsigned int line = in.line();
            cells.emplace_back(line, read_counted_labels(in, "a face index"));
          }
      else if (name == "faces->vertice" || name == "faces->sommet")
        for (std::size_t n = in.count("the number of faces"); n > 0; --n)
          faces.add(read_counted_labels(in, "a vertex index"));
      else if (name == "materialnumber")
        {
          // A row has a cell and its material, and may go on with its centre and volume.
          in.label("the number of materials");
          materials.resize(cells.size());
          for (std::size_t row = 0; row < cells.size() && (row > 0 || in.next_is_number()); ++row)
            {
              const double cell = in.label("a cell's number");
              if (cell < 1 || cell > static_cast<double>(cells.size()))
                in.fail("the cell number ", cell, " is out of range.");
              in.require_on_line("a material");
              materials[static_cast<std::size_t>(cell) - 1] = in.label("a material");
              while (!in.at_line_end())
                in.real("a number");
            }
        }
    require(mesh.n_vertices() > 0 && !cells.empty() && faces.size() > 0,
            "the file is cut off, or is neither Gmsh's, which starts with $MeshFormat, nor "
            "FVCA6's, with the sections Vertices, Volumes->Faces and Faces->Vertices.");
    materials.resize(cells.size());
    for (const auto &[line, numbers] : cells)
      {
        mesh.add_solid(line, materials[mesh.n_solids()]);
        for (const double number : numbers)
          faces.add_to_solid(number, false, mesh);
      }
    return mesh;
  }
} // namespace dealvem::internal
