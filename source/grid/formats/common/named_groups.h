#ifndef dealvem_grid_formats_common_named_groups_h
#define dealvem_grid_formats_common_named_groups_h

#include <deque>
#include <set>

#include "grid/formats/common/file_mesh.h"

namespace dealvem::internal
{
  /// Groups of edges, polygons, faces and solids that a file knows by name, until they get their
  /// ids.
  class NamedGroups
  {
  public:
    struct Group
    {
      std::string name;
      /// The id to have, unless it is 0 or an earlier group wants it too.
      double                             wish  = 0;
      std::vector<std::array<double, 2>> edges = {};
      std::vector<unsigned int>          cells = {};
      /// Faces of solids, by their vertices. They share their ids with the polygons, which are the
      /// #cells.
      std::vector<std::vector<double>> faces  = {};
      std::vector<unsigned int>        solids = {};
    };

    /// The group of this name, which is new if there is none yet.
    Group &
    get(const std::string &name, const double wish)
    {
      if (const auto [entry, is_new] = places.emplace(name, groups.size()); !is_new)
        return groups[entry->second];
      return groups.emplace_back(Group{name, wish});
    }

    /// Where groups overlap, the earlier one counts.
    void
    add_to(FileMesh &mesh) const
    {
      for (const unsigned int dimension : {1, 2, 3})
        {
          std::vector<const Group *> present;
          std::vector<double>        wishes;
          for (const Group &group : groups)
            if (dimension == 1 ? !group.edges.empty() :
                dimension == 2 ? !group.cells.empty() || !group.faces.empty() :
                                 !group.solids.empty())
              {
                present.push_back(&group);
                wishes.push_back(group.wish);
              }
          const std::vector<double> ids = number_groups(wishes);
          for (std::size_t i = 0; i < ids.size(); ++i)
            {
              mesh.add_name(dimension, ids[i], present[i]->name);
              if (dimension == 1)
                for (const auto &[first, second] : present[i]->edges)
                  mesh.add_boundary_edge(first, second, ids[i]);
              else if (dimension == 2)
                {
                  for (const unsigned int cell : present[i]->cells)
                    mesh.add_material(cell, ids[i]);
                  for (const std::vector<double> &face : present[i]->faces)
                    mesh.add_boundary_face(face, ids[i]);
                }
              else
                for (const unsigned int solid : present[i]->solids)
                  mesh.add_solid_material(solid, ids[i]);
            }
        }
      std::reverse(mesh.data.boundary_edges.begin(), mesh.data.boundary_edges.end());
    }

  private:
    static std::vector<double>
    number_groups(const std::vector<double> &wishes)
    {
      std::set<double>    taken = {0};
      std::vector<double> ids(wishes.size());
      for (std::size_t i = 0; i < ids.size(); ++i)
        if (wishes[i] > 0 && wishes[i] < invalid_index && taken.insert(wishes[i]).second)
          ids[i] = wishes[i];
      double next = 0;
      for (double &id : ids)
        while (id == 0)
          if (taken.count(++next) == 0)
            id = next;
      return ids;
    }

    std::deque<Group>                  groups;
    std::map<std::string, std::size_t> places;
  };
} // namespace dealvem::internal

#endif
