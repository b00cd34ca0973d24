#ifndef dealvem_grid_formats_readers_gmsh_elements_h
#define dealvem_grid_formats_readers_gmsh_elements_h

#include <array>
#include <optional>

namespace dealvem::internal
{
  struct GmshShape
  {
    unsigned int dimension, n_corners, n_nodes, order;
  };

  /// All kinds up to Gmsh's highest order of 10, or of 9 for the solids with a quadrilateral;
  /// nothing for other types.
  inline std::optional<GmshShape>
  gmsh_shape(const double type)
  {
    /// The types by their order. Those on the `rim` have no nodes but on their edges.
    struct Kind
    {
      unsigned int           dimension, n_corners, n_edges;
      std::array<double, 10> full, rim;
    };

    static constexpr std::array<Kind, 7> kinds = {
      {{1, 2, 1, {{1, 8, 26, 27, 28, 62, 63, 64, 65, 66}}, {}},
       {2,
        3,
        3,
        {{2, 9, 21, 23, 25, 42, 43, 44, 45, 46}},
        {{2, 9, 20, 22, 24, 52, 53, 54, 55, 56}}},
       {2,
        4,
        4,
        {{3, 10, 36, 37, 38, 47, 48, 49, 50, 51}},
        {{3, 16, 39, 40, 41, 57, 58, 59, 60, 61}}},
       {3,
        4,
        6,
        {{4, 11, 29, 30, 31, 71, 72, 73, 74, 75}},
        {{4, 11, 137, 32, 33, 79, 80, 81, 82, 83}}},
       {3,
        5,
        8,
        {{7, 14, 118, 119, 120, 121, 122, 123, 124}},
        {{7, 19, 125, 126, 127, 128, 129, 130, 131}}},
       {3,
        6,
        9,
        {{6, 13, 90, 91, 106, 107, 108, 109, 110}},
        {{6, 18, 111, 112, 113, 114, 115, 116, 117}}},
       {3,
        8,
        12,
        {{5, 12, 92, 93, 94, 95, 96, 97, 98}},
        {{5, 17, 99, 100, 101, 102, 103, 104, 105}}}}};
    if (type == 15)
      return GmshShape{0, 1, 1, 1};
    for (unsigned int order = 1; order <= 10 && type > 0; ++order)
      {
        const unsigned int                n = order + 1, triangle = n * (n + 1) / 2;
        const std::array<unsigned int, 7> n_nodes = {{n,
                                                      triangle,
                                                      n * n,
                                                      triangle * (n + 2) / 3,
                                                      triangle * (2 * n + 1) / 3,
                                                      triangle * n,
                                                      n * n * n}};
        for (unsigned int k = 0; k < kinds.size(); ++k)
          if (const Kind &kind = kinds[k];
              type == kind.full[order - 1] || type == kind.rim[order - 1])
            return GmshShape{kind.dimension,
                             kind.n_corners,
                             type == kind.full[order - 1] ?
                               n_nodes[k] :
                               kind.n_corners + kind.n_edges * (order - 1),
                             order};
      }
    return std::nullopt;
  }
} // namespace dealvem::internal

#endif
