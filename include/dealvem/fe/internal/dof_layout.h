#ifndef dealvem_fe_internal_dof_layout_h
#define dealvem_fe_internal_dof_layout_h

#include <array>
#include <cstdint>
#include <vector>

namespace dealvem::internal
{
  /// What an element's functions share across a face.
  enum class Continuity
  {
    none,
    /// Some moments on the face.
    in_moments,
    /// The whole trace, which the DoFs on the face then determine alone.
    full
  };

  /**
   * How many DoFs of one field sit inside an entity of dimension d, and in which order.
   *
   * A node is one DoF of the scalar element: a point value or a moment. Each node has a DoF for
   * each component, side by side. That holds in a cell's list and in the global numbering.
   */
  class DoFLayout
  {
  public:
    static constexpr unsigned int max_degree = 16;

    /// The nodes inside an entity, by its dimension and its degree.
    using NodeCounts = std::array<std::array<std::uint16_t, max_degree + 1>, 4>;

    DoFLayout() = default;

    DoFLayout(const unsigned int dim,
              const unsigned int n_components,
              const Continuity   continuity,
              const NodeCounts  &node_counts)
      : dim(dim)
      , components(n_components)
      , all_components(n_components)
      , across_faces(continuity)
      , node_counts(node_counts)
    {}

    Continuity
    continuity() const
    {
      return across_faces;
    }

    bool
    is_discontinuous() const
    {
      return across_faces == Continuity::none;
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

    unsigned int
    n_nodes(const unsigned int d, const unsigned int degree) const
    {
      return node_counts[d][degree];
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
      return d < dim ? n_nodes(d, degree) : n_kept;
    }

    /// The rest of a cell's, which it can eliminate.
    unsigned int
    n_inner_nodes(const unsigned int degree) const
    {
      return n_nodes(dim, degree) - n_kept;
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
    Continuity   across_faces = Continuity::full;
    NodeCounts   node_counts  = {};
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
