#include "base/errors.h"
#include "grid/repair/common/listed_curves.h"

namespace dealvem::internal
{
  namespace
  {
    template <typename CurvedEdge, int dim>
    std::vector<double>
    checked_parameters(const CurvedEdge &edge, const std::vector<dealii::Point<dim>> &vertices)
    {
      const std::string name =
        concat("the curved edge from ", vertices[edge.first], " to ", vertices[edge.second]);
      require(edge.points.size() < Curve::max_degree,
              name,
              " has more inner points than the limit of ",
              Curve::max_degree - 1,
              '.');
      std::vector<double> parameters = edge.parameters;
      for (std::size_t k = 1; k <= edge.points.size() && edge.parameters.empty(); ++k)
        parameters.push_back(static_cast<double>(k) / static_cast<double>(edge.points.size() + 1));
      bool is_ascending = parameters.size() == edge.points.size();
      for (std::size_t k = 0; k < parameters.size(); ++k)
        is_ascending =
          is_ascending && parameters[k] > (k > 0 ? parameters[k - 1] : 0) && parameters[k] < 1;
      require(
        is_ascending, name, " needs one parameter for each point, ascending between 0 and 1.");
      for (const dealii::Point<dim> &point : edge.points)
        require(point.norm() < 1e100, name, " has a point that is NaN, infinite or beyond 1e100.");
      return parameters;
    }

    /// Between the ends @p a and @p b, to which welding may have moved the edge's own.
    template <typename CurvedEdge, int dim>
    typename CurveIn<dim>::Pointer
    curve_of(const CurvedEdge                      &edge,
             const std::vector<dealii::Point<dim>> &vertices,
             const dealii::Point<dim>              &a,
             const dealii::Point<dim>              &b)
    {
      const std::vector<double> parameters = checked_parameters(edge, vertices);
      const dealii::Point<dim> &first = vertices[edge.first], &second = vertices[edge.second];
      std::vector<dealii::Tensor<1, dim>> bulges;
      for (std::size_t k = 0; k < parameters.size(); ++k)
        bulges.push_back((edge.points[k] - first) - parameters[k] * (second - first));
      return CurveIn<dim>::through(a, b, parameters, bulges);
    }

    template <int dim>
    bool
    differ(const CurveIn<dim> &one, const CurveIn<dim> &other)
    {
      const double tolerance = 1e-3 * one.start.distance(one.end);
      return !one.locate(other.at(0.3), tolerance) || !one.locate(other.at(0.5), tolerance) ||
             !one.locate(other.at(0.7), tolerance);
    }
  } // namespace

  template <int dim>
  ListedCurves<dim>::ListedCurves(const CellsInRepair<dim>              &listed,
                                  const std::vector<dealii::Point<dim>> &places)
  {
    const PolygonalMeshData<dim>   &data = listed.data;
    std::vector<dealii::Point<dim>> disputed;
    for (const auto &edge : data.curved_edges)
      {
        require(std::max(edge.first, edge.second) < data.vertices.size(),
                "a curved edge has the vertex index ",
                std::uint64_t(std::max(edge.first, edge.second)) +
                  listed.source.first_vertex_number,
                ", which is out of range.");
        const unsigned int a = listed.welded[edge.first], b = listed.welded[edge.second];
        if (places[a] == places[b])
          continue;
        auto      &known = curves[std::minmax(a, b)];
        const auto curve = curve_of(edge, data.vertices, places[a], places[b]);
        if (curve != nullptr && known != nullptr && differ(*curve, *known))
          disputed.push_back(curve->at(0.5));
        if (known == nullptr)
          known = curve;
      }
    if (!disputed.empty())
      listed.repairs.warnings.push_back(
        concat("Two different curves join the ends of ",
               counted(disputed.size(), "edge"),
               ", such as the one near ",
               disputed[0],
               ". The first is used, and no hole is left between them."));
  }

  template struct ListedCurves<2>;
  template struct ListedCurves<3>;
} // namespace dealvem::internal
