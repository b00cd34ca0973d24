// On random polygons with random degrees, the face rules satisfy the divergence theorem, and their
// traces interpolate.

#include "fe/boundary_rule.h"
#include "fe/element.h"
#include "tests.h"

namespace vem = dealvem::internal;

void
test()
{
  std::mt19937     random(8);
  vem::FaceRule<2> rule;
  vem::FaceTraces  traces;
  vem::FaceDoFs<2> dofs;
  for (unsigned int trial = 0; trial < 100; ++trial)
    {
      const FE_VEM<2>         fe(1 + random() % 8);
      vem::CellDescription<2> cell = {&fe, random_polygon(random, 3 + random() % 9), {}};
      for (unsigned int f = 0; f < cell.vertices.size(); ++f)
        cell.face_degrees.push_back(fe.degree + random() % 3);
      const PolynomialSolution u(static_cast<int>(fe.degree));
      std::vector<Point<2>>    nodes;
      vem::get_boundary_nodes(cell, cell.vertices, nodes);
      std::vector<double> node_values(nodes.size());
      u.value_list(nodes, node_values);

      double flux_of_x = 0, circulation = 0;
      for (unsigned int f = 0; f < cell.n_faces(); ++f)
        {
          rule.reinit_gauss(cell, f, fe.degree);
          vem::get_nodal_traces(cell, rule, traces);
          for (unsigned int q = 0; q < rule.points.size(); ++q)
            {
              flux_of_x += rule.weights[q] * (rule.points[q] * rule.normals[q]);
              circulation +=
                rule.weights[q] * vem::cross(rule.normals[q], u.gradient(rule.points[q]));
              check_close(traces.value(q, node_values), u.value(rule.points[q]), 1e-13, "a trace");
            }
          const Point<2>     point  = rule.points[0];
          const Tensor<1, 2> normal = rule.normals[0];
          check(!rule.reinit_at_point(cell, f, point + 1e-9 * normal, 1e-12) &&
                  rule.reinit_at_point(cell, f, point, 1e-12),
                "a point is found on its face alone");
          vem::get_nodal_traces(cell, rule, traces);
          check_close(traces.value(0, node_values), u.value(point), 1e-12, "the trace at a point");

          vem::element_of(fe).get_face_dofs(cell, f, dofs);
          for (unsigned int k = 0; k < dofs.nodes.size(); ++k)
            check_below(
              dofs.points[k].distance(nodes[dofs.nodes[k]]), 1e-15, "the distance from the node");
        }
      check_close(flux_of_x, 2 * vem::signed_area(cell.vertices), 1e-14, "the flux of x");
      check_close(circulation, 0, 1e-13, "the circulation of a gradient");
      if (trial % 10 == 0)
        print(cell.n_faces(),
              " faces, degree ",
              fe.degree,
              ": ",
              cell.n_nodes(),
              " nodes, flux of x ",
              decimals(flux_of_x, 5));
    }
}

int
main(int argc, char **argv)
{
  return run_test(argc, argv, test);
}
