#include "fe/face_space.h"
#include "fe/nodal_traces.h"
#include "polynomials/gauss_rules.h"

namespace dealvem::internal
{
  void
  list_face_nodes(const CellDescription<2>  &cell,
                  const FaceRule<2>         &rule,
                  std::vector<unsigned int> &nodes)
  {
    unsigned int next = cell.vertices.size();
    for (unsigned int f = 0; f < rule.face; ++f)
      next += n_conforming_nodes(1, cell.face_degrees[f]);
    nodes.resize(cell.face_degrees[rule.face] + 1);
    nodes.front() = rule.face;
    std::iota(nodes.begin() + 1, nodes.end() - 1, next);
    nodes.back() = next_of(rule.face, cell.vertices.size());
    if (rule.is_reversed)
      std::reverse(nodes.begin(), nodes.end());
  }

  void
  get_nodal_traces(const CellDescription<2> &cell, const FaceRule<2> &rule, FaceTraces &traces)
  {
    list_face_nodes(cell, rule, traces.nodes);
    const std::vector<double> &nodes = lobatto_rule(cell.face_degrees[rule.face]).points;
    traces.values.resize(rule.points.size(), traces.nodes.size());
    for (unsigned int q = 0; q < rule.points.size(); ++q)
      for (unsigned int k = 0; k < traces.nodes.size(); ++k)
        traces.values(q, k) = lagrange_value(nodes, k, rule.line.points[q]);
  }

  void
  get_nodal_traces(const CellDescription<3> &cell, const FaceRule<3> &rule, FaceTraces &traces)
  {
    thread_local FaceSpace space;
    thread_local Dense     basis;
    space.reinit(cell, rule.face, rule.frame, rule.polygon);
    traces.nodes = space.nodes;
    if (!rule.on_edge)
      {
        space.evaluate(cell, rule, space.projector.m(), basis);
        return traces.values.set_product(basis.n(), basis.m(), basis.transposed(), space.projector);
      }

    const auto [edge, t] = *rule.on_edge;
    const auto degree_of = [&](const unsigned int k) {
      return cell.edge_degrees[cell.face_edges[cell.face_offsets[rule.face] + k]];
    };
    const unsigned int n = rule.polygon.size(), degree = degree_of(edge);
    unsigned int       first = n;
    for (unsigned int k = 0; k < edge; ++k)
      first += degree_of(k) - 1;
    traces.values.set_zero(1, traces.nodes.size());
    for (unsigned int i = 0; i <= degree; ++i)
      traces.values(0,
                    i == 0      ? edge :
                    i == degree ? next_of(edge, n) :
                                  first + i - 1) =
        lagrange_value(lobatto_rule(degree).points, i, t);
  }
} // namespace dealvem::internal
