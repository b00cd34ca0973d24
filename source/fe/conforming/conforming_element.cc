// FE_VEM, the conforming virtual element.

#include "fe/conforming/column_forms.h"
#include "fe/conforming/plate_forms.h"
#include "fe/conforming/shape_weights.h"
#include "fe/conforming/stabilizations.h"
#include "fe/nodal_traces.h"
#include "grid/cells/cell_measures.h"
#include "grid/mesh_access.h"
#include "polynomials/gauss_rules.h"

namespace dealvem::internal
{
  namespace
  {
    void
    get_conforming_dofs(const CellDescription<2> &cell, const unsigned int face, FaceDoFs<2> &dofs)
    {
      thread_local FaceRule<2> rule;
      rule.reinit(cell, face, lobatto_rule(cell.face_degrees[face]));
      list_face_nodes(cell, rule, dofs.nodes);
      dofs.points         = rule.points;
      dofs.n_point_values = dofs.points.size();
      dofs.supports.clear();
      for (const Point2 &point : dofs.points)
        dofs.supports.push_back({point});
    }

    void
    get_conforming_dofs(const CellDescription<3> &cell, const unsigned int face, FaceDoFs<3> &dofs)
    {
      thread_local FaceRule<3> rule;
      thread_local FaceSpace   space;
      thread_local Points<3>   nodes;
      if (cell.surface(face) != nullptr)
        rule.move_to(cell, face);
      else
        rule.reinit_gauss(cell, face, cell.face_degrees[face] + 2);
      space.reinit(cell, face, rule.frame, rule.polygon);
      get_point_nodes(cell, cell.vertices, nodes);
      dofs.nodes          = space.nodes;
      dofs.n_point_values = space.nodes.size() - space.n_moments;
      dofs.points.clear();
      dofs.supports.clear();
      for (unsigned int k = 0; k < dofs.n_point_values; ++k)
        dofs.supports.push_back({dofs.points.emplace_back(nodes[space.nodes[k]])});
      if (space.n_moments == 0)
        return;

      for (unsigned int a = 0; a < space.n_moments; ++a)
        dofs.supports.push_back(
          {rule.frame.origin + rule.frame.lifted(rule.frame.centroid), a + 1});
      if (cell.surface(face) != nullptr)
        {
          thread_local SurfaceRule on_surface;
          get_moment_rule(cell, space, on_surface, dofs.moments);
          for (const Point3 &point : on_surface.points)
            dofs.points.push_back(rule.frame.origin + point);
          return;
        }
      dofs.points.insert(dofs.points.end(), rule.points.begin(), rule.points.end());
      space.evaluate(cell, rule, space.n_moments, dofs.moments);
      for (unsigned int a = 0; a < space.n_moments; ++a)
        for (unsigned int q = 0; q < rule.points.size(); ++q)
          dofs.moments(a, q) *= rule.mean_weight(q);
    }

    template <int dim>
    class ConformingElement : public Element<dim>
    {
    public:
      ConformingElement()
        : Element<dim>({"FE_VEM", 0, 1, Continuity::full})
      {}

      unsigned int
      n_nodes(const unsigned int d, const unsigned int degree) const override
      {
        return n_conforming_nodes(d, degree);
      }

      void
      compute_projectors(LocalSpace<dim> &space) const override
      {
        space.complete_projectors();
      }

      void
      get_face_dofs(const CellDescription<dim> &cell,
                    const unsigned int          face,
                    FaceDoFs<dim>              &dofs) const override
      {
        get_conforming_dofs(cell, face, dofs);
      }

      void
      get_traces(LocalSpace<dim>     &space,
                 const FaceRule<dim> &rule,
                 FaceTraces          &traces) const override
      {
        get_nodal_traces(space.cell, rule, traces);
      }

      void
      add_stabilization(LocalSpace<dim> &space, const double factor, Dense &matrix) const override
      {
        add_chosen_stabilization(space, factor, matrix);
      }

      void
      add_reaction_stabilization(LocalSpace<dim> &space,
                                 const double     factor,
                                 Dense           &matrix) const override
      {
        add_boundary_mass(space, factor, matrix);
      }

      // With the whole weight, a polyhedron has spurious eigenvalues among the lowest. With a
      // tenth, a dominant reaction would take three times the iterations.
      void
      add_mass_stabilization(LocalSpace<dim> &space,
                             const double     factor,
                             Dense           &matrix) const override
      {
        add_boundary_mass(space, dim == 3 && space.is_shape_aware() ? factor / 10 : factor, matrix);
      }

      void
      add_stiffness(LocalSpace<dim> &space, const double factor, Dense &matrix) const override
      {
        if constexpr (dim == 3)
          if (!space.cell.fe->get_options().user_stabilization && !space.is_ill_conditioned() &&
              !is_plate(space))
            {
              choose_weights(space, factor);
              return space.add_weighted_remainder(space.elliptic_projector, matrix, factor);
            }
        Element<dim>::add_stiffness(space, factor, matrix);
      }

      bool
      get_elastic_stabilization([[maybe_unused]] LocalSpace<dim> &space,
                                [[maybe_unused]] const double     factor,
                                [[maybe_unused]] Dense           &matrix) const override
      {
        if constexpr (dim == 3)
          if (is_plate(space))
            {
              get_elastic_plate_stabilization(space, factor, matrix);
              return true;
            }
        return false;
      }

      void
      get_enhancement(LocalSpace<dim> &space, Dense &projector) const override
      {
        if constexpr (dim == 3)
          if (is_plate(space))
            return fit_across_plate(space, projector);
        Element<dim>::get_enhancement(space, projector);
      }

      bool
      has_own_load_values(const LocalSpace<dim> &space) const override
      {
        return has_several_columns(space);
      }

      void
      get_load_values(LocalSpace<dim> &space, Dense &values) const override
      {
        if (has_several_columns(space))
          get_column_values(space, values);
        else
          Element<dim>::get_load_values(space, values);
      }

      bool
      has_low_rank_stiffness([[maybe_unused]] const FE_VEM<dim>                &fe,
                             [[maybe_unused]] const PolygonalCellAccessor<dim> &cell) const override
      {
        if constexpr (dim == 2)
          return false;
        else
          {
            const double elongation = cell_elongation(MeshAccess::storage(cell), cell.index());
            if (fe.get_options().user_stabilization ||
                elongation > CellBasis<3>::max_round_elongation)
              return false;
            if (elongation <= max_surely_round_elongation ||
                fe.get_options().stabilization != Stabilization::shape_aware)
              return true;
            thread_local CellGeometry<3> geometry;
            geometry.cell.read(cell, fe);
            if (geometry.cell.is_curved())
              return false;
            geometry.reinit_shape();
            return !is_flat(geometry.solid);
          }
      }

      void
      get_low_rank_stiffness(LocalSpace<dim> &space,
                             const double     factor,
                             Dense           &rows) const override
      {
        choose_weights(space, factor);
        space.get_low_rank_form(factor, rows);
      }

      bool
      is_translation_invariant(const VEMOptions<dim> &options) const override
      {
        return !options.user_stabilization && options.moments != Moments::monomial &&
               (options.stabilization == Stabilization::dof_by_dof ||
                options.stabilization == Stabilization::shape_aware);
      }
    };

    template <int dim>
    const ConformingElement<dim> conforming_element;
  } // namespace
} // namespace dealvem::internal

namespace dealvem
{
  template <int dim>
  FE_VEM<dim>::FE_VEM(const unsigned int degree,
                      const unsigned int n_components,
                      AdditionalData     options)
    : FE_VEM(internal::conforming_element<dim>, degree, n_components, std::move(options))
  {}

  template FE_VEM<2>::FE_VEM(unsigned int, unsigned int, AdditionalData);
  template FE_VEM<3>::FE_VEM(unsigned int, unsigned int, AdditionalData);
} // namespace dealvem
