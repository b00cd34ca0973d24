#ifndef dealvem_fe_internal_dof_layout_h
#define dealvem_fe_internal_dof_layout_h

#include <vector>

namespace dealvem::internal
{
  /**
   * How many DoFs sit inside an entity of dimension d, and in which order. The one place that
   * knows.
   *
   * A node is one DoF of the scalar element: a point value or a moment. Each node has a DoF for
   * each component, side by side. That holds in a cell's list and in the global numbering.
   */
  class DoFLayout
  {
  public:
    enum class Continuity
    {
      continuous,
      discontinuous
    };

    DoFLayout() = default;

    DoFLayout(const unsigned int dim,
              const unsigned int n_components,
              const Continuity   continuity = Continuity::continuous)
      : dim(dim)
      , components(n_components)
      , all_components(n_components)
      , continuity(continuity)
    {}

    bool
    is_discontinuous() const
    {
      return continuity == Continuity::discontinuous;
    }

    /// Make this the layout of one field of a system.
    void
    place_in_system(const unsigned int first_component, const unsigned int n_components)
    {
      first          = first_component;
      all_components = n_components;
      // A pressure's mean cannot be eliminated within its cell.
      n_kept = is_discontinuous() && n_components > components ? 1 : 0;
    }

    /// Masks and functions count the components of the whole system.
    unsigned int
    system_component(const unsigned int component) const
    {
      return first + component;
    }

    unsigned int
    n_system_components() const
    {
      return all_components;
    }

    /// n_nodes(), but a discontinuous element has all of P_p in its cell.
    unsigned int
    n_own_nodes(const unsigned int d, const unsigned int degree) const
    {
      return !is_discontinuous() ? n_nodes(d, degree) : d == dim ? n_nodes(d, degree + 2) : 0;
    }

    /// One for a vertex, and else the dimension of P_{p-2} in d variables.
    static unsigned int
    n_nodes(const unsigned int d, const unsigned int degree)
    {
      switch (d)
        {
          case 0:
            return 1;
          case 1:
            return degree - 1;
          case 2:
            return (degree - 1) * degree / 2;
          default:
            return (degree - 1) * degree * (degree + 1) / 6;
        }
    }

    /// Where an edge's node @p k of @p n lies in the edge's own order, for a cell that may run
    /// against it.
    static unsigned int
    oriented_node(const unsigned int k, const unsigned int n, const bool reversed)
    {
      return reversed ? n - 1 - k : k;
    }

    /// Whether the cells' means stay on the skeleton.
    bool
    keeps_means() const
    {
      return n_kept > 0;
    }

    /// Those inside an entity that stay on the skeleton. Of a cell's, that is at most its mean.
    unsigned int
    n_outer_nodes(const unsigned int d, const unsigned int degree) const
    {
      return d < dim ? n_own_nodes(d, degree) : n_kept;
    }

    /// The rest of a cell's, which it can eliminate.
    unsigned int
    n_inner_nodes(const unsigned int degree) const
    {
      return n_own_nodes(dim, degree) - n_kept;
    }

    unsigned int
    n_components() const
    {
      return components;
    }

    unsigned int
    n_dofs_of_nodes(const unsigned int n) const
    {
      return n * components;
    }

    unsigned int
    dof(const unsigned int node, const unsigned int component) const
    {
      return node * components + component;
    }

    unsigned int
    node_of(const unsigned int dof) const
    {
      return dof / components;
    }

    /// For a local or a global @p dof.
    template <typename Index>
    unsigned int
    component_of(const Index dof) const
    {
      return dof % components;
    }

  private:
    unsigned int dim = 0, components = 1, first = 0, all_components = 1, n_kept = 0;
    Continuity   continuity = Continuity::continuous;
  };

  /// Where a field's DoFs lie among those of a system's cell. First come the outer DoFs of each
  /// field, which stay on the skeleton, and then the inner ones.
  struct FieldRange
  {
    unsigned int n_outer, n_inner, first_outer = 0, first_inner = 0;

    unsigned int
    size() const
    {
      return n_outer + n_inner;
    }

    unsigned int
    operator[](const unsigned int dof) const
    {
      return dof < n_outer ? first_outer + dof : first_inner + dof - n_outer;
    }
  };

  /// Set the starts from the sizes, and return the number of DoFs.
  inline unsigned int
  place_fields(std::vector<FieldRange> &ranges)
  {
    unsigned int next = 0;
    for (FieldRange &range : ranges)
      next = (range.first_outer = next) + range.n_outer;
    for (FieldRange &range : ranges)
      next = (range.first_inner = next) + range.n_inner;
    return next;
  }
} // namespace dealvem::internal

#endif
