// The members of CurvedFace that fit it to points.

#include "geometry/curved/curved_face.h"
#include "polynomials/monomials.h"

namespace dealvem::internal
{
  std::vector<Point2>
  CurvedFace::inner_places(const unsigned int n) const
  {
    const std::vector<double> steps = Curve::inner_parameters(n + 1);
    std::vector<Point2>       places;
    for (const Patch &patch : patches())
      for (const double s : steps)
        for (const double t : steps)
          places.push_back(patch.at(s, t));
    return places;
  }

  Loop
  CurvedFace::inner_points() const
  {
    // The patches of a graph share the work, with some points to spare.
    const auto n = static_cast<unsigned int>(
      chart == Chart::plane && heights.n_powers > 0 ?
        std::ceil(1.3 * (heights.n_powers + 2) / std::sqrt(patches().size())) :
        heights.n_powers);
    Loop points;
    for (const Point2 &place : inner_places(n))
      points.push_back(corners[0] + at(place).point);
    return points;
  }

  void
  CurvedFace::fit_heights(const Loop &points, const unsigned int max_degree, const double tolerance)
  {
    std::vector<FitSample> samples;
    const auto             add = [&](const Point3 &point) {
      const Point2 place = place_under(point);
      samples.push_back(
        {argument(place), (point - blend(place).point) * frame.normal, bubble(place).first});
    };
    for (const Point3 &point : points)
      add(Point3(point - corners[0]));
    for (unsigned int k = 0; k < corners.size() && chart == Chart::plane; ++k)
      {
        add(on_edge(k, 0));
        for (const double s : Curve::inner_parameters(max_degree + 2))
          add(on_edge(k, s));
      }
    auto [polynomial, miss] =
      samples.empty() ?
        std::pair(PlanePolynomial(), 0.) :
        fit_polynomial(samples,
                       {chart == Chart::quadrilateral ? FitLimits::Degree::in_each_variable :
                                                        FitLimits::Degree::total,
                        max_degree,
                        tolerance,
                        chart == Chart::plane &&
                          points.size() < n_polynomials(2, static_cast<int>(max_degree))});
    set_heights(std::move(polynomial), miss);
  }

  void
  CurvedFace::fit(const Loop &points, const double tolerance)
  {
    constexpr unsigned int degree_from_rim = 6;
    const auto             n_terms         = [this](const unsigned int degree) {
      return chart == Chart::quadrilateral ? (degree + 1) * (degree + 1) :
                                                                 n_polynomials(2, static_cast<int>(degree));
    };
    unsigned int degree = chart == Chart::plane ? degree_from_rim : 0;
    while (degree < PlanePolynomial::max_degree && n_terms(degree + 1) <= points.size())
      ++degree;
    fit_heights(points, degree, tolerance);
  }

  // Most faces need few terms, and many none. On a symmetric face, the even and the odd terms must
  // each have a point to spare, or the misfit would not show.
  void
  CurvedFace::follow(const std::function<Loop(unsigned int)> &sample)
  {
    const double tolerance = 1e-12 * diameter + 2e-15 * corners[0].norm();
    for (const unsigned int n : {7, 13})
      {
        const bool is_graph = chart == Chart::plane;
        fit_heights(sample(n), is_graph ? n - 1 : n - 3, tolerance);
        if (misfit <= tolerance)
          return;
      }
  }

  void
  CurvedFace::set_heights(PlanePolynomial new_heights, const double new_misfit)
  {
    heights         = std::move(new_heights);
    misfit          = new_misfit;
    double of_edges = 0, of_inside = 0;
    for (unsigned int k = 0; k < corners.size(); ++k)
      {
        of_edges = std::max(of_edges, curves[k] != nullptr ? curves[k]->height() : 0);
        of_inside =
          std::max(of_inside, std::abs((corners[k] - corners[0]) * frame.normal - frame.height));
      }
    if (heights.n_powers > 0)
      for (const Point2 &place : inner_places(std::min(heights.n_powers, 5U)))
        of_inside = std::max(of_inside, at(place).point.distance(blend(place).point));
    sag = of_edges + of_inside;
    integrate(n_points_for_degree(5, diameter));
  }
} // namespace dealvem::internal
