// The members of VEMSolutionTransfer that save and load vectors.

#include <dealvem/numerics/solution_transfer.h>

#include "dofs/dof_access.h"
#include "dofs/entity_dofs.h"
#include "fe/element.h"
#include "grid/checkpoint/attachments.h"
#include "grid/mesh_access.h"
#include "io/records.h"

namespace dealvem
{
  using namespace internal;

  namespace
  {
    /// All that the meaning of a cell's DoFs depends on.
    template <int dim>
    std::array<std::uint32_t, 3>
    meaning_of(const FE_VEM<dim> &fe)
    {
      // The last has the kind of moments, and for a system a digest of its fields.
      std::uint32_t kinds = 0;
      for (unsigned int k = 0; k < fe.n_fields(); ++k)
        {
          const FE_VEM<dim> &field = fe.get_field(k);
          // Only the conforming element, which has the code 0, has a choice of moments.
          const std::uint32_t code = element_of(field).traits.archive_code;
          kinds                    = 1021 * kinds +
                  (code == 0 ? static_cast<std::uint32_t>(field.get_options().moments) :
                               3 + ((code - 2) << 16)) +
                  (fe.n_fields() > 1 ? 4 * (17 * field.n_components() + field.degree) : 0);
        }
      return {{fe.degree, fe.n_components(), kinds}};
    }
  } // namespace

  // The order of a cell's DoFs follows from its geometry, and so is the same on any rank.
  template <int dim>
  void
  VEMSolutionTransfer<dim>::prepare_for_serialization(const ConstVectorView &solution) const
  {
    const DistributedVector vector = ghosted_copy(*dof_handler, solution);
    std::vector<DoFIndex>   indices;
    attach(MeshAccess::storage(dof_handler->get_triangulation()),
           Attachment::Kind::vector,
           [&](const unsigned int cell, Bytes &out) {
             get_dofs_of_cell(DoFAccess::storage(*dof_handler), cell, indices);
             pack(out, meaning_of(dof_handler->cell(cell)->get_fe()));
             pack<std::uint64_t>(out, indices.size());
             for (const DoFIndex index : indices)
               pack(out, vector(index));
           });
  }

  template <int dim>
  void
  VEMSolutionTransfer<dim>::deserialize(const VectorView &solution) const
  {
    const DoFStorage &dofs = DoFAccess::storage(*dof_handler);
    require_fit(solution, vector_layout(dofs));
    std::vector<double>   owned(dofs.own().n), values;
    std::vector<DoFIndex> indices;
    detach(
      MeshAccess::storage(dof_handler->get_triangulation()),
      Attachment::Kind::vector,
      [&](const unsigned int cell, const Bytes &bytes) {
        Decoder    in(bytes);
        const auto saved = in.get<std::array<std::uint32_t, 3>>();
        in.get(values);
        get_dofs_of_cell(dofs, cell, indices);
        const FE_VEM<dim> &fe = dof_handler->cell(cell)->get_fe();
        if (saved != meaning_of(fe) || values.size() != indices.size())
          fail(
            "The saved vector does not fit the cell at ",
            dof_handler->cell(cell)->center(),
            ": it has degree ",
            saved[0],
            ", ",
            counted(saved[1], "component"),
            " and ",
            values.size(),
            " DoFs there, and may be of another element or have other moments, but the cell has ",
            fe.get_name(),
            " and ",
            indices.size(),
            ". Distribute the same elements, after deserialize_active_fe_indices().");
        for (unsigned int i = 0; i < indices.size(); ++i)
          if (dofs.partitioner->in_local_range(indices[i]))
            owned[indices[i] - dofs.own().first] = values[i];
      });
    write_entries(owned.data(), vector_layout(dofs), solution);
  }

  template void
  VEMSolutionTransfer<2>::prepare_for_serialization(const ConstVectorView &) const;
  template void
  VEMSolutionTransfer<3>::prepare_for_serialization(const ConstVectorView &) const;
  template void
  VEMSolutionTransfer<2>::deserialize(const VectorView &) const;
  template void
  VEMSolutionTransfer<3>::deserialize(const VectorView &) const;
} // namespace dealvem
