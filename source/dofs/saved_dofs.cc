// The members of PolygonalDoFHandler that save and load it.

#include "dofs/dof_numbering.h"
#include "dofs/entity_dofs.h"
#include "dofs/public_numbering.h"
#include "grid/attachments.h"
#include "grid/mesh_access.h"
#include "io/records.h"

namespace dealvem
{
  using namespace internal;

  namespace
  {
    /// The last is 1 for a user's stabilisation.
    using ElementCode = std::array<std::uint32_t, 5>;

    template <int dim>
    ElementCode
    code_of(const FE_VEM<dim> &fe)
    {
      const VEMOptions<dim> &options = fe.get_options();
      return {{fe.degree,
               fe.n_components(),
               static_cast<std::uint32_t>(options.moments),
               static_cast<std::uint32_t>(options.stabilization),
               options.user_stabilization ? 1U : 0U}};
    }

    template <int dim>
    VEMCollection<dim>
    elements_of(const std::vector<ElementCode>          &codes,
                const std::optional<VEMCollection<dim>> &present)
    {
      VEMCollection<dim> elements;
      for (const ElementCode &code : codes)
        if (const unsigned int k = elements.size();
            present && k < present->size() && code_of((*present)[k]) == code)
          elements.push_back((*present)[k]);
        else
          {
            require(code[4] == 0,
                    "its element has a user's stabilisation. Call distribute_dofs() with that "
                    "element first.");
            require_intact(code[2] <= static_cast<std::uint32_t>(Moments::monomial) &&
                           code[3] <= static_cast<std::uint32_t>(Stabilization::weighted));
            elements.push_back(
              FE_VEM<dim>(code[0],
                          code[1],
                          {static_cast<Moments>(code[2]), static_cast<Stabilization>(code[3])}));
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
      codes.push_back(code_of(get_fe(k)));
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
        const std::vector<std::uint64_t> &own = MeshAccess::storage(*mesh).ids;
        require(ids.size() == mesh->n_locally_owned_active_cells() &&
                  std::equal(ids.begin(), ids.end(), own.begin()),
                other_mesh_message);
        require_intact(fe_indices.size() == ids.size());
        elements = elements_of(codes, storage.elements);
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

  template void
  PolygonalDoFHandler<2>::prepare_for_serialization_of_active_fe_indices();
  template void
  PolygonalDoFHandler<2>::deserialize_active_fe_indices();
  template std::vector<char>
  PolygonalDoFHandler<2>::to_bytes() const;
  template void
  PolygonalDoFHandler<2>::from_bytes(const std::vector<char> &);
  template void
  PolygonalDoFHandler<3>::prepare_for_serialization_of_active_fe_indices();
  template void
  PolygonalDoFHandler<3>::deserialize_active_fe_indices();
  template std::vector<char>
  PolygonalDoFHandler<3>::to_bytes() const;
  template void
  PolygonalDoFHandler<3>::from_bytes(const std::vector<char> &);
} // namespace dealvem
