#ifndef dealvem_grid_formats_common_standard_solids_h
#define dealvem_grid_formats_common_standard_solids_h

#include <array>
#include <vector>

namespace dealvem::internal
{
  /// The faces of a solid, as loops of the numbers of its corners.
  using SolidFaces = std::vector<std::vector<unsigned int>>;

  /// Over a base of @p n corners, which come first and run round it.
  inline SolidFaces
  pyramid_faces(const unsigned int n)
  {
    SolidFaces faces(1);
    for (unsigned int k = 0; k < n; ++k)
      {
        faces[0].push_back(n - 1 - k);
        faces.push_back({k, (k + 1) % n, n});
      }
    return faces;
  }

  /// Corner @p n + k lies above corner k.
  inline SolidFaces
  prism_faces(const unsigned int n)
  {
    SolidFaces faces(2);
    for (unsigned int k = 0; k < n; ++k)
      {
        faces[0].push_back(n - 1 - k);
        faces[1].push_back(n + k);
        faces.push_back({k, (k + 1) % n, n + (k + 1) % n, n + k});
      }
    return faces;
  }

  /// A tetrahedron, a pyramid, a prism or a hexahedron.
  inline const SolidFaces &
  standard_faces(const std::size_t n_corners)
  {
    static const std::array<SolidFaces, 4> solids = {
      {pyramid_faces(3), pyramid_faces(4), prism_faces(3), prism_faces(4)}};
    return solids.at(n_corners == 8 ? 3 : n_corners - 4);
  }
} // namespace dealvem::internal

#endif
