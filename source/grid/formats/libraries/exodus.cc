#include "grid/formats/common/face_table.h"
#include "grid/formats/libraries/exodus_blocks.h"
#include "grid/formats/libraries/library_formats.h"

namespace dealvem::internal
{
  namespace
  {
    /// Sets refer to elements, faces and nodes by their places in the file, not by the labels of
    /// the number maps.
    class ExodusReader
    {
    public:
      explicit ExodusReader(Container &file)
        : file(file)
        , blocks(read_exodus_blocks(file, ExodusBlocks::elements))
        , mesh(highest_dimension())
      {}

      FileMesh
      read()
      {
        read_vertices();
        for (const ExodusEntity &set : read_exodus_entities(file, "ns", "nodeset"))
          mesh.add_node_set({set.name,
                             set.id,
                             file.numbers_if_present(concat("node_ns", set.number)),
                             set.is_named ? NodeSets::Role::named : NodeSets::Role::numbered});
        for (const ExodusBlock &block : read_exodus_blocks(file, ExodusBlocks::faces))
          for (std::size_t face = 0; face < block.size; ++face)
            faces.add(block.corners_of(face));
        read_cells();
        read_materials();
        read_side_sets();
        read_other_boundaries();
        read_exodus_arrays(file, blocks, mesh);
        if (const double n = file.number_attribute("", "num_elems_global").value_or(0);
            n > static_cast<double>(n_elements()))
          mesh.file.warn("The file is one piece of a decomposed mesh, with ",
                         n_elements(),
                         " of its ",
                         n,
                         " elements. The program epu joins the pieces.");
        return mesh.finish();
      }

    private:
      using Nodes = ElementMesh::Nodes;

      struct Side
      {
        const ExodusBlock *block;
        std::size_t        element;
        double             number;
      };

      unsigned int
      highest_dimension() const
      {
        require(file.number_attribute("", "num_dim").has_value(),
                "the dimension num_dim is missing, so this is not a mesh of Exodus II.");
        unsigned int dimension = 0;
        for (const ExodusBlock &block : blocks)
          dimension = std::max(dimension, block.shape.dimension);
        return dimension;
      }

      std::size_t
      n_elements() const
      {
        return blocks.back().first + blocks.back().size;
      }

      /// The block of an element, and its index there.
      std::pair<const ExodusBlock *, std::size_t>
      find_element(const double number, const std::string &place) const
      {
        const std::size_t index = index_among(number, 1, n_elements(), place);
        const auto        block = std::partition_point(
          blocks.begin(), blocks.end(), [&](const auto &b) { return b.first + b.size <= index; });
        return {&*block, index - block->first};
      }

      void
      read_vertices()
      {
        const double n_vertices = file.number_attribute("", "num_nodes").value_or(0);
        n_axes                  = file.number_attribute("", "num_dim").value_or(0);
        require(n_axes == 2 || n_axes == 3, "the vertices have ", n_axes, " coordinates.");
        const std::vector<double> all =
          file.has("coord") ? file.exactly(n_axes * n_vertices, "coord") : std::vector<double>();
        std::array<std::vector<double>, 3> coordinates;
        for (unsigned int d = 0; d < n_axes; ++d)
          if (const std::size_t n = all.size() / static_cast<std::size_t>(n_axes); n > 0)
            coordinates[d].assign(all.data() + d * n, all.data() + (d + 1) * n);
          else
            coordinates[d] = file.exactly(n_vertices, concat("coord", "xyz"[d]));
        mesh.add_vertices(coordinates);
      }

      void
      read_cells()
      {
        std::vector<unsigned int> n_uses(faces.size());
        for (ExodusBlock &block : blocks)
          {
            block.first_cell        = mesh.n_cells();
            const std::string place = concat("facconn", block.number);
            for (std::size_t e = 0; e < block.size && block.shape.dimension == mesh.dimension; ++e)
              if (block.has_polyhedra())
                {
                  mesh.add_polyhedron();
                  for (const double face : block.entries_of(e))
                    {
                      const unsigned int n = ++n_uses[index_among(face, 1, faces.size(), place)];
                      require(n <= 2, "in '", place, "', face ", face, " belongs to three cells.");
                      // The format has no signs, but the two cells see a face from opposite sides.
                      Nodes loop = faces.loop_of(face);
                      if (n == 2)
                        std::reverse(loop.begin(), loop.end());
                      mesh.add_face(loop);
                    }
                }
              else
                mesh.add_cell(block.shape_of(e), block.entries_of(e));
          }
      }

      void
      read_materials()
      {
        const std::vector<ExodusEntity> sets = read_exodus_entities(file, "els", "elementset");
        std::set<std::string>           block_names;
        for (const ExodusBlock &block : blocks)
          if (block.shape.dimension == mesh.dimension)
            {
              block_names.insert(block.name);
              // Among overlapping groups, 0 would stand for none.
              if (block.id == 0 && sets.empty())
                {
                  mesh.file.add_name(mesh.dimension, 0, block.is_named ? block.name : "");
                  continue;
                }
              ElementMesh::Group &group = mesh.materials.get(block.name, block.id);
              for (std::size_t e = 0; e < block.size; ++e)
                mesh.put_cell(group, block.first_cell + e);
            }
        for (const ExodusEntity &set : sets)
          {
            const std::string   place = concat("elem_els", set.number);
            ElementMesh::Group &group = mesh.materials.get(
              block_names.count(set.name) > 0 ? concat(set.name, '_', set.id) : set.name, set.id);
            for (const double number : file.numbers_if_present(place))
              if (const auto [block, e] = find_element(number, place);
                  block->shape.dimension == mesh.dimension)
                mesh.put_cell(group, block->first_cell + e);
          }
      }

      static bool
      is_plain_triangle(const ExodusBlock &block)
      {
        return block.shape.dimension == 2 && block.shape.n_corners == 3 && !block.is_shell;
      }

      /// With three coordinates, the format counts a triangle as a shell: its sides 1 and 2 are
      /// its faces, and 3 to 5 its edges. Cubit follows that, but libMesh and others number the
      /// edges from 1. Where the numbers leave it open, the sides should lie on the boundary.
      bool
      are_triangles_shells(const std::vector<std::vector<Side>> &sets)
      {
        if (n_axes == 2)
          return false;
        if (mesh.dimension == 3 || starts_with(to_lower(file.text_attribute("", "title")), "cubit"))
          return true;
        std::vector<Side> sides;
        for (const std::vector<Side> &set : sets)
          std::copy_if(set.begin(), set.end(), std::back_inserter(sides), [](const Side &side) {
            return is_plain_triangle(*side.block);
          });
        if (std::any_of(sides.begin(), sides.end(), [](const Side &s) { return s.number != 3; }))
          return std::any_of(
            sides.begin(), sides.end(), [](const Side &s) { return s.number > 3; });

        const auto edge = [](const Nodes      &corners,
                             const std::size_t k) -> std::pair<double, double> {
          return std::minmax(corners[k], corners[next_of(k, corners.size())]);
        };
        std::map<std::pair<double, double>, int> n_cells;
        for (const Side &side : sides)
          for (const std::size_t k : {0, 2})
            n_cells[edge(side.block->corners_of(side.element), k)] = 0;
        for (const ExodusBlock &block : blocks)
          for (std::size_t e = 0; e < block.size && block.shape.dimension == 2 && !sides.empty();
               ++e)
            {
              const Nodes corners = block.corners_of(e);
              for (std::size_t k = 0; k < corners.size(); ++k)
                if (const auto found = n_cells.find(edge(corners, k)); found != n_cells.end())
                  ++found->second;
            }
        long lead = 0;
        for (const Side &side : sides)
          {
            const Nodes corners = side.block->corners_of(side.element);
            lead += n_cells[edge(corners, 2)] - n_cells[edge(corners, 0)];
          }
        if (lead == 0 && !sides.empty())
          mesh.file.warn("The side sets have only side 3 of triangles with three coordinates. It "
                         "is taken for the first edge, as the format says, "
                         "but some programs mean the third. Check the ids, or save the mesh with "
                         "two coordinates.");
        return lead >= 0;
      }

      /// None if it is not a side of the mesh's dimension.
      Nodes
      corners_of(const Side &side, const std::string &place)
      {
        const ExodusBlock &block   = *side.block;
        const Nodes        corners = block.corners_of(side.element);
        if (block.has_polyhedra())
          return faces.loop_of(corners[index_among(side.number, 1, corners.size(), place)]);
        if (block.shape.dimension == 3)
          {
            const SolidFaces &all = exodus_sides(block.shape.n_corners);
            Nodes             loop;
            for (const unsigned int k : all[index_among(side.number, 1, all.size(), place)])
              loop.push_back(corners[k]);
            return loop;
          }
        if (block.shape.dimension < 2)
          return block.shape.dimension + 1 == mesh.dimension ? corners : Nodes();
        const std::size_t n_faces =
          block.is_shell || shell_corners.count(block.shape.n_corners) > 0 ? 2 : 0;
        const std::size_t k = index_among(side.number, 1, n_faces + corners.size(), place);
        if (k < n_faces || mesh.dimension == 3)
          return k < n_faces && mesh.dimension == 3 ? corners : Nodes();
        return {corners[k - n_faces], corners[next_of(k - n_faces, corners.size())]};
      }

      ElementMesh::Group &
      new_boundary(const ExodusEntity &entity)
      {
        std::string name = entity.name;
        while (!boundary_names.insert(name).second)
          name += concat('_', entity.id);
        return mesh.boundaries.get(name, entity.id);
      }

      void
      read_side_sets()
      {
        const std::vector<ExodusEntity> sets = read_exodus_entities(file, "ss", "sideset");
        std::vector<std::vector<Side>>  sides(sets.size());
        for (const ExodusEntity &set : sets)
          if (const std::string place = concat("elem_ss", set.number); file.has(place))
            {
              const std::vector<double> elements = file.numbers(place),
                                        numbers = file.exactly(static_cast<double>(elements.size()),
                                                               concat("side_ss", set.number));
              for (std::size_t k = 0; k < elements.size(); ++k)
                {
                  const auto [block, e] = find_element(elements[k], place);
                  sides[set.number - 1].push_back({block, e, numbers[k]});
                }
            }

        if (are_triangles_shells(sides))
          shell_corners.insert(3);
        // Some programs number the sides of quadrilaterals in space as those of shells too.
        for (const std::vector<Side> &set : sides)
          for (const Side &side : set)
            if (n_axes == 3 && side.block->shape.dimension == 2 &&
                side.block->shape.n_corners == 4 && !side.block->is_shell && side.number > 4)
              shell_corners.insert(4);
        for (const ExodusEntity &set : sets)
          {
            ElementMesh::Group &group = new_boundary(set);
            const std::string   place = concat("side_ss", set.number);
            for (const Side &side : sides[set.number - 1])
              if (const Nodes corners = corners_of(side, place); !corners.empty())
                mesh.put_side(group, corners);
              else
                mesh.note_unused(mesh.dimension == 2 ? "side sets' parts that are not edges" :
                                                       "side sets' parts that are not faces",
                                 set.name);
            if (set.id == 0 && !sides[set.number - 1].empty())
              mesh.file.warn(
                "The side set 0 has another id, since 0 stands for no id. Its name is '",
                group.name,
                "'.");
          }
      }

      /// Face sets, and blocks of shells beside solids or of bars beside polygons.
      void
      read_other_boundaries()
      {
        for (const ExodusEntity &set : read_exodus_entities(file, "fs", "faceset"))
          if (const std::string place = concat("face_fs", set.number);
              mesh.dimension == 3 && faces.size() > 0)
            {
              ElementMesh::Group &group = new_boundary(set);
              for (const double face : file.numbers_if_present(place))
                {
                  index_among(face, 1, faces.size(), place);
                  mesh.put_side(group, faces.loop_of(face));
                }
            }
          else
            mesh.note_unused("face sets", set.name);
        for (const ExodusEntity &set : read_exodus_entities(file, "es", "edgeset"))
          mesh.note_unused("edge sets", set.name);
        for (const ExodusBlock &block : blocks)
          if (block.shape.dimension + 1 == mesh.dimension)
            {
              ElementMesh::Group &group = new_boundary(block);
              for (std::size_t e = 0; e < block.size; ++e)
                mesh.put_side(group, block.corners_of(e));
            }
          else if (block.shape.dimension < mesh.dimension)
            mesh.note_unused("blocks of lines or points", block.name);
      }

      Container               &file;
      std::vector<ExodusBlock> blocks;
      ElementMesh              mesh;
      FaceTable                faces{1};
      double                   n_axes = 0;
      std::set<std::string>    boundary_names;
      /// The numbers of corners of the polygons that count as shells, whatever their type's name.
      std::set<unsigned int> shell_corners;
    };
  } // namespace

  FileMesh
  parse_exodus(Container &file)
  {
    return ExodusReader(file).read();
  }
} // namespace dealvem::internal
