// The members of PolygonalDoFHandler that save and load it.

#include <dealvem/fe/vem_system.h>

#include "base/instantiation.h"
#include "dofs/dof_numbering.h"
#include "dofs/entity_dofs.h"
#include "dofs/public_numbering.h"
#include "fe/element.h"
#include "grid/checkpoint/attachments.h"
#include "grid/mesh_access.h"
#include "io/records.h"

namespace dealvem
{
  using namespace internal;

  namespace
  {
    /// The codes that stand beside those of Element::Traits.
    constexpr std::uint32_t user_stabilization_code = 1, system_code = 3;

    /// A system has its number of fields in place of the degree, and their codes follow.
    struct ElementCode
    {
      std::uint32_t degree, n_components, moments, stabilization, kind;

      bool
      operator==(const ElementCode &other) const
      {
        return std::tie(degree, n_components, moments, stabilization, kind) ==
               std::tie(
                 other.degree, other.n_components, other.moments, other.stabilization, other.kind);
      }
    };

    template <int dim>
    void
    append_codes(const FE_VEM<dim> &fe, std::vector<ElementCode> &codes)
    {
      if (fe.n_fields() > 1)
        codes.push_back({fe.n_fields(), fe.n_components(), 0, 0, system_code});
      for (unsigned int k = 0; k < fe.n_fields(); ++k)
        {
          const FE_VEM<dim>     &field   = fe.get_field(k);
          const VEMOptions<dim> &options = field.get_options();
          codes.push_back({field.degree,
                           field.n_components(),
                           static_cast<std::uint32_t>(options.moments),
                           static_cast<std::uint32_t>(options.stabilization),
                           options.user_stabilization ? user_stabilization_code :
                                                        element_of(field).traits.archive_code});
        }
    }

    template <int dim>
    FE_VEM<dim>
    field_of(const ElementCode &code)
    {
      require(
        code.kind != user_stabilization_code,
        "its element has a user's stabilisation. Call distribute_dofs() with that element first.");
      const Element<dim> *element = Element<dim>::with_archive_code(code.kind);
      require_intact(element != nullptr &&
                     code.moments <= static_cast<std::uint32_t>(Moments::monomial) &&
                     code.stabilization <= static_cast<std::uint32_t>(Stabilization::shape_aware));
      return ElementAccess::make(
        *element,
        code.degree,
        code.n_components,
        {static_cast<Moments>(code.moments), static_cast<Stabilization>(code.stabilization)});
    }

    template <int dim>
    VEMCollection<dim>
    elements_of(const std::vector<ElementCode>          &codes,
                const std::vector<std::uint32_t>        &blocks,
                const std::optional<VEMCollection<dim>> &present)
    {
      std::vector<ElementCode> present_codes;
      for (unsigned int k = 0; present && k < present->size(); ++k)
        append_codes((*present)[k], present_codes);
      if (present && present_codes == codes)
        return *present;

      VEMCollection<dim> elements;
      for (std::size_t next = 0; next < codes.size();)
        {
          const std::size_t n_fields = codes[next].kind == system_code ? codes[next++].degree : 1;
          require_intact(n_fields <= codes.size() - next);
          std::deque<FE_VEM<dim>>          fields;
          std::vector<const FE_VEM<dim> *> pointers;
          while (fields.size() < n_fields)
            pointers.push_back(&fields.emplace_back(field_of<dim>(codes[next++])));
          const VEMSystem<dim> fe(pointers, std::vector(n_fields, 1U));
          require_intact(blocks.empty() || (blocks.size() == fe.n_components() &&
                                            std::is_sorted(blocks.begin(), blocks.end()) &&
                                            blocks.back() < blocks.size()));
          elements.push_back(ElementAccess::with_blocks<dim>(
            fe, blocks.empty() ? each_by_itself(fe.n_components()) : blocks));
        }
      return elements;
    }

    constexpr const char *other_mesh_message = "it belongs to another mesh. Load its mesh first.";
  } // namespace

  template <int dim>
  void
  PolygonalDoFHandler<dim>::prepare_for_serialization_of_active_fe_indices()
  {
    attach(MeshAccess::storage(*mesh),
           Attachment::Kind::fe_indices,
           [this](const unsigned int index, Bytes &out) {
             pack<std::uint32_t>(out, cell(index)->active_fe_index());
           });
  }

  template <int dim>
  void
  PolygonalDoFHandler<dim>::deserialize_active_fe_indices()
  {
    detach(MeshAccess::storage(*mesh),
           Attachment::Kind::fe_indices,
           [this](const unsigned int index, const Bytes &bytes) {
             cell(index)->set_active_fe_index(Decoder(bytes).get<std::uint32_t>());
           });
  }

  // The numbers are kept cell by cell, so a later release may number in another way.
  template <int dim>
  std::vector<char>
  PolygonalDoFHandler<dim>::to_bytes() const
  {
    std::vector<ElementCode>   codes;
    std::vector<std::uint32_t> fe_indices;
    std::vector<std::uint64_t> ids, numbers;
    std::vector<DoFIndex>      indices;
    for (unsigned int k = 0; has_active_dofs() && k < get_fe_collection().size(); ++k)
      append_codes(get_fe(k), codes);
    for (unsigned int c = 0; c < mesh->n_locally_owned_active_cells(); ++c)
      {
        ids.push_back(cell(c)->global_active_cell_index());
        fe_indices.push_back(has_active_dofs() ? storage.fe_indices[c] :
                                                 cell(c)->active_fe_index());
        if (has_active_dofs())
          cell(c)->get_dof_indices(indices);
        numbers.insert(numbers.end(), indices.begin(), indices.end());
      }
    Bytes record;
    pack(record, codes);
    pack(record, ids);
    pack(record, fe_indices);
    pack(record, numbers);
    if (has_active_dofs() && get_fe().n_blocks() < get_fe().n_components())
      pack(record, ElementAccess::blocks(get_fe()));
    std::ostringstream out;
    write_signature(out, Saved::dof_handler);
    write_record(out, record);
    const std::string text = out.str();
    return {text.begin(), text.end()};
  }

  template <int dim>
  void
  PolygonalDoFHandler<dim>::from_bytes(const std::vector<char> &bytes)
  try
    {
      VEMCollection<dim>         elements;
      std::vector<std::uint32_t> fe_indices;
      std::vector<std::uint64_t> numbers;
      collectively(get_communicator(), [&] {
        std::istringstream file(std::string(bytes.begin(), bytes.end()));
        read_signature(file, Saved::dof_handler);
        const Bytes                record = read_record(file);
        Decoder                    in(record);
        std::vector<ElementCode>   codes;
        std::vector<std::uint64_t> ids;
        in.get(codes);
        in.get(ids);
        in.get(fe_indices);
        in.get(numbers);
        std::vector<std::uint32_t> blocks;
        if (!in.at_end())
          in.get(blocks);
        const std::vector<std::uint64_t> &own = MeshAccess::storage(*mesh).ids;
        require(ids.size() == mesh->n_locally_owned_active_cells() &&
                  std::equal(ids.begin(), ids.end(), own.begin()),
                other_mesh_message);
        require_intact(fe_indices.size() == ids.size());
        elements = elements_of(codes, blocks, storage.elements);
      });

      PolygonalDoFHandler next(*mesh);
      next.storage.known_elements    = storage.known_elements;
      next.storage.revision          = storage.revision;
      next.storage.geometry_revision = DoFStorage::cleared;
      std::copy(fe_indices.begin(), fe_indices.end(), requested_fe_indices(next.storage).begin());
      if (elements.size() > 0)
        {
          next.distribute_dofs(elements);
          std::vector<DoFIndex> owned(next.n_locally_owned_dofs()), indices;
          collectively(get_communicator(), [&] {
            std::size_t place = 0;
            for (unsigned int c = 0; c < fe_indices.size(); ++c)
              {
                get_dofs_of_cell(next.storage, c, indices);
                require(indices.size() <= numbers.size() - place, other_mesh_message);
                for (const DoFIndex index : indices)
                  if (const std::uint64_t number = numbers[place++];
                      next.storage.partitioner->in_local_range(index))
                    owned[index - next.storage.own().first] = number;
              }
            require(place == numbers.size(), other_mesh_message);
          });
          set_public_indices(next.storage, owned);
        }
      storage = std::move(next.storage);
    }

  catch (const ExcVEM &error)
    {
      fail("Cannot load the DoF handler from its archive: ", error.what());
    }

  DEALVEM_INSTANTIATE_MEMBER(PolygonalDoFHandler, prepare_for_serialization_of_active_fe_indices);
  DEALVEM_INSTANTIATE_MEMBER(PolygonalDoFHandler, deserialize_active_fe_indices);
  DEALVEM_INSTANTIATE_MEMBER(PolygonalDoFHandler, to_bytes);
  DEALVEM_INSTANTIATE_MEMBER(PolygonalDoFHandler, from_bytes);
} // namespace dealvem
