#include <deal.II/base/utilities.h>

#include <set>

#include "app/expression.h"
#include "app/formula.h"
#include "base/function_values.h"
#include "base/instantiation.h"
#include "grid/id_names.h"
#include "parallel/collective.h"

namespace dealvem::app
{
  using namespace dealii;
  using namespace internal;

  namespace
  {
    template <int dim>
    class Expression : public Function<dim>
    {
    public:
      Expression(const Formula &formula, const double material)
        : formula(formula)
        , material(material)
      {}

      double
      value(const Point<dim> &point, unsigned int = 0) const override
      {
        double result = 0;
        formula.evaluate<dim>({&point, 1}, material, &result);
        return result;
      }

      void
      value_list(const std::vector<Point<dim>> &points,
                 std::vector<double>           &values,
                 unsigned int = 0) const override
      {
        formula.evaluate<dim>(points, material, values.data());
      }

    private:
      const Formula &formula;
      double         material;
    };

    template <int dim>
    using Parts = std::vector<const Function<dim> *>;

    template <int dim>
    class Gradient : public Function<dim>
    {
    public:
      explicit Gradient(Parts<dim> entries)
        : entries(std::move(entries))
      {}

      void
      gradient_list(const std::vector<Point<dim>> &points,
                    std::vector<Tensor<1, dim>>   &gradients,
                    unsigned int = 0) const override
      {
        std::vector<double> values(points.size());
        for (unsigned int d = 0; d < dim; ++d)
          {
            entries[d]->value_list(points, values);
            for (unsigned int q = 0; q < points.size(); ++q)
              gradients[q][d] = values[q];
          }
      }

    private:
      Parts<dim> entries;
    };

    void
    require_one_for_each_axis(const std::string &text,
                              const std::string &flag,
                              const unsigned int dim)
    {
      require(split_list(text).size() == dim,
              "--",
              flag,
              dim == 2 ? " needs two expressions with a semicolon between them." :
                         " needs three expressions with semicolons between them.");
    }

    template <int dim>
    class VectorExpression : public TensorFunction<1, dim>
    {
    public:
      explicit VectorExpression(const Parts<dim> &parts)
        : components(parts)
      {}

      void
      value_list(const std::vector<Point<dim>> &points,
                 std::vector<Tensor<1, dim>>   &values) const override
      {
        components.gradient_list(points, values);
      }

    private:
      Gradient<dim> components;
    };

    template <int dim>
    class TensorExpression : public TensorFunction<2, dim>
    {
    public:
      explicit TensorExpression(Parts<dim> entries)
        : entries(std::move(entries))
      {}

      Tensor<2, dim>
      value(const Point<dim> &point) const override
      {
        Tensor<2, dim> tensor;
        const bool     is_triangle = entries.size() < std::size_t(dim) * dim;
        for (unsigned int d = 0, k = 0; d < dim; ++d)
          for (unsigned int e = 0; e < dim; ++e)
            tensor[d][e] = is_triangle && e < d ? tensor[e][d] : entries[k++]->value(point);
        return tensor;
      }

    private:
      Parts<dim> entries;
    };
  } // namespace

  std::vector<std::string>
  split_list(const std::string &text)
  {
    return Utilities::split_string_list(text, ';');
  }

  template <int dim>
  std::vector<types::material_id>
  material_ids_of(const PolygonalTriangulation<dim> &mesh)
  {
    std::set<types::material_id> ids;
    for (const auto &cell : mesh.active_cell_iterators())
      ids.insert(cell->material_id());
    ids = unite_all_ranks(mesh.get_communicator(), ids);
    return {ids.begin(), ids.end()};
  }

  template <int dim>
  Expressions<dim>::Expressions(const PolygonalTriangulation<dim> &mesh)
    : names(mesh.get_id_names())
    , materials(material_ids_of(mesh))
  {
    for (const auto &[name, id] : names.materials)
      if (name.size() > 1 && name.size() < 12 && name[0] == '-' &&
          name.find_first_not_of("0123456789", 1) == std::string::npos)
        negative_ids[id] = std::stod(name);
  }

  template <int dim>
  template <typename FunctionType, typename... Arguments>
  const FunctionType *
  Expressions<dim>::keep(Arguments &&...arguments)
  {
    const auto function =
      std::make_shared<const FunctionType>(std::forward<Arguments>(arguments)...);
    kept.push_back(function);
    return function.get();
  }

  template <int dim>
  const Formula &
  Expressions<dim>::parse(const std::string &text, const std::string &flag)
  {
    const std::vector<ComparedMaterial> compared = compared_materials(text);
    const auto id_of = [&](const std::string &name) -> std::optional<unsigned int> {
      const bool is_boundary =
        flag == "boundary-ids" &&
        std::none_of(compared.begin(), compared.end(), [&](const ComparedMaterial &other) {
          return other.word == name;
        });
      const auto &known = is_boundary ? names.boundaries : names.materials;
      if (known.count(name) == 0)
        return std::nullopt;
      if (is_boundary)
        named_boundaries.insert(known.at(name));
      return known.at(name);
    };
    try
      {
        return *keep<Formula>(text, id_of, dim);
      }
    catch (const ExcVEM &error)
      {
        fail("--", flag, ": the expression '", text, "' does not parse: ", error.what());
      }
  }

  template <int dim>
  bool
  Expressions<dim>::is_in(const types::material_id material, const std::string &word) const
  {
    const std::vector<unsigned int> groups = groups_of(names.combined_materials, material);
    const auto                      named  = names.materials.find(word);
    const bool                      is_name =
      named != names.materials.end() && word.find_first_not_of("0123456789") != std::string::npos;
    return std::any_of(groups.begin(), groups.end(), [&](const unsigned int id) {
      return is_name ? id == named->second : concat(id) == word;
    });
  }

  template <int dim>
  const Function<dim> *
  Expressions<dim>::on_material_id(const Formula           &formula,
                                   const types::material_id material,
                                   const std::string       &text,
                                   const std::string       &flag)
  {
    const unsigned int first_group = groups_of(names.combined_materials, material)[0];
    const auto         negative    = negative_ids.find(first_group);
    const double       value = negative != negative_ids.end() ? negative->second : first_group;
    // Where material_id is not the cell's id, what it is compared with must follow.
    std::string                         own_text = text;
    const std::vector<ComparedMaterial> compared =
      value != material ? compared_materials(text) : std::vector<ComparedMaterial>();
    for (auto other = compared.rbegin(); other != compared.rend(); ++other)
      if (is_in(material, other->word))
        own_text.replace(other->start, other->length, "material_id");
    const Formula &own = own_text == text ? formula : parse(own_text, flag);

    if (own.uses_point)
      return keep<Expression<dim>>(own, value);
    const double constant = Expression<dim>(own, value).value({});
    require(
      std::isfinite(constant), "--", flag, ": the expression '", text, "' is NaN or infinite.");
    return keep<Functions::ConstantFunction<dim>>(constant);
  }

  template <int dim>
  const Function<dim> *
  Expressions<dim>::scalar(const std::string &text, const std::string &flag)
  {
    const Formula &formula = parse(text, flag);
    for (const ComparedMaterial &compared : compared_materials(text))
      if (const std::string &word = compared.word;
          (names.materials.count(word) > 0 ||
           word.find_first_not_of("0123456789") == std::string::npos) &&
          std::none_of(materials.begin(), materials.end(), [&](const unsigned int id) {
            return is_in(id, word);
          }))
        warnings.push_back(
          concat("--", flag, " asks for the material ", word, ", which no cell has."));

    if (!formula.uses_material)
      return on_material_id(formula, 0, text, flag);
    typename MaterialFunction<dim>::FunctionMap functions;
    for (const types::material_id material : materials)
      functions[material] = on_material_id(formula, material, text, flag);
    return keep<MaterialFunction<dim>>(functions);
  }

  template <int dim>
  template <typename Base, typename Joined>
  const Base *
  Expressions<dim>::join(const std::string &parts, const std::string &flag)
  {
    Parts<dim> entries;
    for (const std::string &part : split_list(parts))
      entries.push_back(scalar(part, flag));
    if (parts.find("material_id") == std::string::npos)
      return keep<Joined>(entries);
    typename MaterialFunction<dim, Base>::FunctionMap functions;
    for (const types::material_id material : materials)
      {
        Parts<dim> own = entries;
        for (const Function<dim> *&entry : own)
          entry = on_material(entry, material);
        functions[material] = keep<Joined>(own);
      }
    return keep<MaterialFunction<dim, Base>>(functions);
  }

  template <int dim>
  const Function<dim> *
  Expressions<dim>::gradient(const std::string &text, const std::string &flag)
  {
    require_one_for_each_axis(text, flag, dim);
    return join<Function<dim>, Gradient<dim>>(text, flag);
  }

  template <int dim>
  const TensorFunction<1, dim> *
  Expressions<dim>::vector(const std::string &text, const std::string &flag)
  {
    require_one_for_each_axis(text, flag, dim);
    return join<TensorFunction<1, dim>, VectorExpression<dim>>(text, flag);
  }

  template <int dim>
  const TensorFunction<2, dim> *
  Expressions<dim>::tensor(const std::string &text, const std::string &flag)
  {
    const int n = static_cast<int>(split_list(text).size());
    require(n == dim * (dim + 1) / 2 || n == dim * dim,
            "--",
            flag,
            " is one expression, or a tensor as ",
            dim == 2 ? "'kxx; kxy; kyy'." : "'kxx; kxy; kxz; kyy; kyz; kzz'.");
    return join<TensorFunction<2, dim>, TensorExpression<dim>>(text, flag);
  }

  DEALVEM_INSTANTIATE(material_ids_of);
  template class Expressions<2>;
  template class Expressions<3>;
} // namespace dealvem::app
