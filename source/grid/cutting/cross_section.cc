#include "geometry/polygon_regions.h"
#include "grid/cutting/cross_section.h"

namespace dealvem::internal
{
  namespace
  {
    using Outline = std::vector<CutCorner>;

    PieceFace
    face_within(Outline outline)
    {
      PieceFace face = {std::move(outline)};
      for (const CutCorner &corner : face.corners)
        face.key += mix_bits(corner.key);
      return face;
    }

    /// None if a vertex is passed twice.
    std::vector<Outline>
    outlines_of(const std::vector<SectionEdge> &rim)
    {
      std::map<std::uint64_t, const SectionEdge *> leaving;
      for (const SectionEdge &edge : rim)
        if (!leaving.emplace(edge.start.key, &edge).second)
          return {};
      std::vector<Outline> outlines;
      while (!leaving.empty())
        {
          Outline &outline = outlines.emplace_back();
          for (auto next = leaving.begin(); next != leaving.end();)
            {
              const SectionEdge &edge = *next->second;
              outline.push_back(edge.start);
              leaving.erase(next);
              next = leaving.find(edge.end);
            }
          if (outline.size() < 3)
            return {};
        }
      return outlines;
    }

    /// Append simple faces that fill the first of some @p outlines, less the others. Their @p
    /// polygons lie in the plane.
    bool
    add_faces_around_holes(const std::vector<const Outline *> &outlines,
                           const std::vector<const Polygon *> &polygons,
                           std::vector<PieceFace>             &faces)
    {
      Outline                   corners;
      Polygon                   points;
      std::vector<unsigned int> next;
      std::vector<IndexPair>    cuts;
      for (std::size_t i = 0; i < outlines.size(); ++i)
        {
          const unsigned int first = corners.size(), n = outlines[i]->size();
          corners.insert(corners.end(), outlines[i]->begin(), outlines[i]->end());
          points.insert(points.end(), polygons[i]->begin(), polygons[i]->end());
          for (unsigned int k = 0; k < n; ++k)
            {
              next.push_back(first + next_of(k, n));
              if (i > 0)
                cuts.emplace_back(first + k, next.back());
            }
        }
      const std::vector<IndexLoop> regions =
        regions_between_cuts(points, outlines[0]->size(), cuts);
      for (const IndexLoop &region : regions)
        {
          // A hole itself runs against its outline.
          if (next[region[1]] == region[0])
            continue;
          Outline outline;
          for (unsigned int k = 0; k < region.size(); ++k)
            {
              outline.push_back(corners[region[k]]);
              if (next[region[k]] != region[next_of(k, region.size())])
                outline.back().curve = nullptr;
            }
          PieceFace &face  = faces.emplace_back(face_within(std::move(outline)));
          face.shape.label = label_from(face.key);
        }
      return !regions.empty();
    }
  } // namespace

  std::vector<PieceFace>
  section_within(const std::vector<SectionEdge> &rim, const CuttingPlane &plane)
  {
    std::vector<Outline> outlines = outlines_of(rim);
    if (outlines.size() == 1)
      return {face_within(std::move(outlines[0]))};

    FaceFrame frame;
    frame.set_normal(plane.normal);
    std::vector<Polygon> polygons;
    std::vector<double>  areas;
    for (const Outline &outline : outlines)
      {
        Polygon &polygon = polygons.emplace_back();
        for (const CutCorner &corner : outline)
          polygon.push_back(frame.flattened(corner.point - plane.point));
        areas.push_back(signed_area(polygon));
      }
    // A hole belongs to the smallest outline around it.
    std::map<unsigned int, std::vector<unsigned int>> holes_in;
    for (unsigned int i = 0; i < outlines.size(); ++i)
      {
        if (areas[i] > 0)
          {
            holes_in[i];
            continue;
          }
        std::optional<unsigned int> around;
        for (unsigned int j = 0; j < outlines.size(); ++j)
          if (areas[j] > -areas[i] && (!around || areas[j] < areas[*around]) &&
              contains(polygons[j], polygons[i][0]))
            around = j;
        if (!around)
          return {};
        holes_in[*around].push_back(i);
      }

    std::vector<PieceFace> faces;
    for (const auto &[outer, holes] : holes_in)
      {
        std::vector<const Outline *> own   = {&outlines[outer]};
        std::vector<const Polygon *> flats = {&polygons[outer]};
        for (const unsigned int hole : holes)
          {
            own.push_back(&outlines[hole]);
            flats.push_back(&polygons[hole]);
          }
        if (holes.empty())
          faces.push_back(face_within(outlines[outer]));
        else if (!add_faces_around_holes(own, flats, faces))
          return {};
      }
    return faces;
  }

  PieceFace
  reversed(PieceFace face)
  {
    std::reverse(face.corners.begin(), face.corners.end());
    for (std::size_t k = 1; k < face.corners.size(); ++k)
      face.corners[k - 1].curve.swap(face.corners[k].curve);
    return face;
  }
} // namespace dealvem::internal
