#include "base/errors.h"
#include "grid/formats/common/element_curves.h"
#include "grid/repair/common/coordinate_precision.h"

namespace dealvem::internal
{
  void
  ElementCurves::add(const std::vector<unsigned int> &new_nodes,
                     const Basis                      basis,
                     const std::vector<double>       &new_weights)
  {
    entries.push_back({nodes.size(),
                       weights.size(),
                       static_cast<unsigned int>(new_nodes.size()),
                       basis,
                       !new_weights.empty()});
    nodes.insert(nodes.end(), new_nodes.begin(), new_nodes.end());
    weights.insert(weights.end(), new_weights.begin(), new_weights.end());
  }

  template <int dim>
  dealii::Tensor<1, dim>
  ElementCurves::offset(const Entry                           &entry,
                        const std::vector<dealii::Point<dim>> &vertices,
                        const double                           t) const
  {
    const unsigned int     degree = entry.n_nodes - 1;
    dealii::Tensor<1, dim> sum;
    double                 sum_of_weights = 0, binomial = 1;
    for (unsigned int k = 0; k <= degree; ++k)
      {
        double weight = entry.is_rational ? weights[entry.first_weight + k] : 1;
        if (entry.basis == Basis::bezier)
          weight *= binomial * std::pow(t, k) * std::pow(1 - t, degree - k);
        else
          for (unsigned int j = 0; j <= degree; ++j)
            weight *= j == k ? 1 : (t * degree - j) / (1. * k - j);
        binomial = binomial * (degree - k) / (k + 1);
        sum += weight * (vertices[nodes[entry.first_node + k]] - vertices[nodes[entry.first_node]]);
        sum_of_weights += weight;
      }
    return sum / sum_of_weights;
  }

  template <int dim>
  void
  ElementCurves::add_to(PolygonalMeshData<dim> &data, MeshSource &source) const
  {
    if (entries.empty())
      return;
    const std::vector<dealii::Point<dim>> &vertices = data.vertices;
    source.is_element_node.resize(vertices.size());
    for (const std::vector<unsigned int> *list : {&nodes, &inner_nodes})
      for (const unsigned int node : *list)
        {
          require(node < vertices.size(),
                  "an element has the node index ",
                  std::uint64_t(node) + source.first_vertex_number,
                  ", which is out of range.");
          require(vertices[node].norm() < 1e100,
                  "vertex ",
                  std::uint64_t(node) + source.first_vertex_number,
                  " has a coordinate beyond 1e100.");
          source.is_element_node[node] = true;
        }
    for (const double weight : weights)
      require(weight > 1e-100 && weight < 1e100,
              "a rational weight is ",
              weight,
              ", but must be positive.");
    const CoordinatePrecision<dim> precision(
      vertices, [&](const std::size_t v) -> bool { return source.is_element_node[v]; });

    for (const Entry &entry : entries)
      {
        const unsigned int *first = &nodes[entry.first_node], *last = first + entry.n_nodes - 1;
        const dealii::Point<dim> &a = vertices[*first], &b = vertices[*last];
        // Nodes that slide along the chord, as at a crack's tip, leave an edge straight.
        const double     length = a.distance(b), size = std::max({a.norm(), b.norm(), length});
        const Reach<dim> tolerance =
          min(1.5 * precision.last_place(size), Reach<dim>(1e-3 * length)) + 4e-15 * size;
        if (length == 0 || std::all_of(first + 1, last, [&](const unsigned int node) {
              return tolerance.covers(a, b, vertices[node]);
            }))
          continue;

        require(entry.n_nodes <= Curve::max_degree + 1,
                "the curved edge from ",
                a,
                " to ",
                b,
                " has the order ",
                entry.n_nodes - 1,
                ", above the limit of ",
                Curve::max_degree,
                '.');
        const auto path     = [&](const double t) { return a + offset(entry, vertices, t); };
        const auto rational = entry.is_rational ? CurveIn<dim>::fit(a, b, path) : nullptr;
        typename PolygonalMeshData<dim>::CurvedEdge edge = {
          *first,
          *last,
          {},
          Curve::inner_parameters(rational != nullptr ? rational->degree() : entry.n_nodes - 1)};
        for (const double t : edge.parameters)
          edge.points.push_back(path(t));
        data.curved_edges.push_back(std::move(edge));
      }
  }

  template void
  ElementCurves::add_to(PolygonalMeshData<2> &, MeshSource &) const;
  template void
  ElementCurves::add_to(PolygonalMeshData<3> &, MeshSource &) const;
} // namespace dealvem::internal
