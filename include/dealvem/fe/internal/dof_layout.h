#ifndef dealvem_fe_internal_dof_layout_h
#define dealvem_fe_internal_dof_layout_h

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
    DoFLayout() = default;

    DoFLayout(const unsigned int dim, const unsigned int n_components)
      : dim(dim)
      , components(n_components)
    {}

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

    /// Whether the DoFs couple only within one cell, so that it can eliminate them.
    bool
    is_condensable(const unsigned int d) const
    {
      return d == dim;
    }

    unsigned int
    n_components() const
    {
      return components;
    }

    unsigned int
    n_dofs(const unsigned int d, const unsigned int degree) const
    {
      return n_dofs_of_nodes(n_nodes(d, degree));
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
    unsigned int dim = 0, components = 1;
  };
} // namespace dealvem::internal

#endif
