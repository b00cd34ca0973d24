#include <deal.II/base/utilities.h>

#include <set>

#include "app/expressions/expression.h"
#include "app/expressions/formula.h"
#include "base/function_values.h"
#include "base/instantiation.h"
#include "grid/id_names.h"
#include "io/tokenizer.h"
#include "parallel/collective.h"

namespace dealvem::app
{
  using namespace dealii;
  using namespace internal;

  namespace
  {
    template <int dim>
    using Parts = std::vector<const Function<dim> *>;

    /// The same on one cell.
    template <int dim>
    using OwnParts = std::vector<std::shared_ptr<const Function<dim>>>;

    /// A function that is made, on each cell, of what its parts are there.
    template <int dim, typename Base>
    class CellExpression : public CellwiseFunction<dim, Base>
    {
    public:
      using Maker = std::function<std::shared_ptr<const Base>(OwnParts<dim>)>;

      CellExpression(Parts<dim> parts, Maker make, const unsigned int n_components = 1)
        : CellwiseFunction<dim, Base>(n_components)
        , parts(std::move(parts))
        , make(std::move(make))
      {}

      std::shared_ptr<const Base>
      on_cell(const PolygonalCellAccessor<dim> &cell) const override
      {
        OwnParts<dim> own;
        for (const Function<dim> *part : parts)
          own.push_back(internal::on_cell(*part, cell));
        return make(std::move(own));
      }

    private:
      Parts<dim> parts;
      Maker      make;
    };

    template <int dim>
    class Expression : public Function<dim>
    {
    public:
      /// The @p arrays are the formula's, on one cell.
      Expression(const Formula &formula, const double material, OwnParts<dim> arrays = {})
        : formula(formula)
        , material(material)
        , arrays(std::move(arrays))
      {}

      double
      value(const Point<dim> &point, unsigned int = 0) const override
      {
        double result = 0;
        evaluate({&point, 1}, &result);
        return result;
      }

      void
      value_list(const std::vector<Point<dim>> &points,
                 std::vector<double>           &values,
                 unsigned int = 0) const override
      {
        evaluate(points, values.data());
      }

    private:
      void
      evaluate(const ArrayView<const Point<dim>> points, double *values) const
      {
        std::vector<double> array_values;
        for (const Point<dim> &point : points)
          for (const auto &array : arrays)
            array_values.push_back(array->value(point));
        formula.evaluate<dim>(points, material, array_values.data(), values);
      }

      const Formula &formula;
      double         material;
      OwnParts<dim>  arrays;
    };

    template <int dim>
    class Gradient : public Function<dim>
    {
    public:
      explicit Gradient(OwnParts<dim> entries)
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
      OwnParts<dim> entries;
    };

    /// Of 'a; b; c' or '(a, b, c)'.
    std::vector<std::string>
    one_for_each_axis(const std::string &text, const std::string &flag, const unsigned int dim)
    {
      std::vector<std::string> parts = split_list(text);
      if (parts.size() == 1 && split_vector(parts[0]).size() == dim)
        return split_vector(parts[0]);
      require(parts.size() == dim,
              "--",
              flag,
              dim == 2 ? " needs two expressions with a semicolon between them." :
                         " needs three expressions with semicolons between them.");
      return parts;
    }

    template <int dim>
    class ComponentExpression : public Function<dim>
    {
    public:
      explicit ComponentExpression(OwnParts<dim> entries)
        : Function<dim>(entries.size())
        , entries(std::move(entries))
      {}

      double
      value(const Point<dim> &point, const unsigned int component) const override
      {
        return entries[component]->value(point);
      }

    private:
      OwnParts<dim> entries;
    };

    template <int dim>
    class VectorExpression : public TensorFunction<1, dim>
    {
    public:
      explicit VectorExpression(const OwnParts<dim> &parts)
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
      explicit TensorExpression(OwnParts<dim> entries)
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
      OwnParts<dim> entries;
    };
  } // namespace

  std::vector<std::string>
  split_list(const std::string &text)
  {
    return Utilities::split_string_list(text, ';');
  }

  std::vector<std::string>
  texts_of_components(const std::string &text, const std::string &flag, const unsigned int n)
  {
    std::vector<std::string> parts = split_vector(text);
    if (n == 1)
      {
        require(parts.size() == 1 || trimmed(text)[0] != '(',
                "--",
                flag,
                ": '",
                text,
                "' is a vector, but must be one expression. Vectors are for --equation elasticity "
                "and stokes.");
        return {text};
      }
    if (parts == std::vector<std::string>{"0"})
      parts.resize(n, "0");
    require(parts.size() == n,
            "--",
            flag,
            ": '",
            text,
            "' has ",
            counted(parts.size(), "component"),
            ", but needs ",
            n,
            n == 2 ? ", as in '(a, b)'." : ", as in '(a, b, c)'.");
    return parts;
  }

  std::string
  variable_name(const MeshArray &array, const unsigned int component)
  {
    std::string name = array.name;
    std::replace_if(
      name.begin(),
      name.end(),
      [](const char c) { return !std::isalnum(c, std::locale::classic()); },
      '_');
    const std::set<std::string> taken = {"x", "y", "z", "e", "pi", "Pi", "PI", "material_id"};
    if (array.n_components > 1)
      name += concat('_', component);
    return name.empty() || std::isdigit(name[0], std::locale::classic()) || taken.count(name) > 0 ?
             '_' + name :
             name;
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
  Expressions<dim>::Expressions(const PolygonalTriangulation<dim> &mesh, NamedValues given_values)
    : named_values(std::move(given_values))
    , names(mesh.get_id_names())
    , materials(material_ids_of(mesh))
  {
    for (const auto *list : {&PolygonalGridTools::list_cell_arrays(mesh),
                             &PolygonalGridTools::list_point_arrays(mesh)})
      for (const MeshArray &array : *list)
        for (unsigned int c = 0; c < array.n_components; ++c)
          if (arrays.count(variable_name(array, c)) == 0)
            arrays[variable_name(array, c)] = keep<MeshArrayFunction<dim>>(mesh, array.name, c);
    for (const auto &entry : named_values.constants)
      require(arrays.count(entry.first) + names.materials.count(entry.first) == 0 &&
                (entry.first != "t" || named_values.time == nullptr),
              "--constant: the name '",
              entry.first,
              "' is that of the time, of a material or of an array. Choose another.");
    if (named_values.time != nullptr && arrays.count("t") > 0)
      warnings.emplace_back("In expressions, t is the time, and not the array of that name.");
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
    std::vector<std::string> array_names;
    array_names.reserve(arrays.size());
    for (const auto &entry : arrays)
      array_names.push_back(entry.first);
    try
      {
        const Formula &formula = *keep<Formula>(text, id_of, array_names, dim, named_values);
        if (formula.time != nullptr)
          flags_with_time.insert(flag);
        return formula;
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

    Parts<dim> used;
    for (const std::string &name : own.arrays)
      used.push_back(arrays.at(name));
    if (!used.empty())
      return keep<CellExpression<dim, Function<dim>>>(
        used, [&own, value](OwnParts<dim> parts) -> std::shared_ptr<const Function<dim>> {
          if (own.uses_point || !std::all_of(parts.begin(), parts.end(), [](const auto &part) {
                return constant_value(part.get(), 0).has_value();
              }))
            return std::make_shared<Expression<dim>>(own, value, std::move(parts));
          return std::make_shared<Functions::ConstantFunction<dim>>(
            Expression<dim>(own, value, std::move(parts)).value({}));
        });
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
  Expressions<dim>::join(const std::vector<std::string> &parts, const std::string &flag)
  {
    Parts<dim> entries;
    for (const std::string &part : parts)
      entries.push_back(scalar(part, flag));
    OwnParts<dim> everywhere;
    for (const Function<dim> *entry : entries)
      if (typeid(*entry) == typeid(MaterialFunction<dim>) ||
          dynamic_cast<const CellwiseFunction<dim> *>(entry) != nullptr)
        return keep<CellExpression<dim, Base>>(
          entries,
          [](OwnParts<dim> own) { return std::make_shared<const Joined>(std::move(own)); },
          std::is_same_v<Joined, ComponentExpression<dim>> ? entries.size() : 1);
      else
        everywhere.emplace_back(std::shared_ptr<void>(), entry);
    return keep<Joined>(everywhere);
  }

  template <int dim>
  std::vector<const Function<dim> *>
  Expressions<dim>::components(const std::string &text,
                               const std::string &flag,
                               const unsigned int n,
                               const bool         may_be_free)
  {
    Parts<dim> functions;
    for (const std::string &part : texts_of_components(text, flag, n))
      functions.push_back(may_be_free && n > 1 && part == "*" ? nullptr : scalar(part, flag));
    return functions;
  }

  template <int dim>
  const Function<dim> *
  Expressions<dim>::padded_vector(const std::string &text,
                                  const std::string &flag,
                                  const unsigned int n_components)
  {
    std::vector<std::string> parts = texts_of_components(text, flag, dim);
    parts.resize(n_components, "0");
    return join<Function<dim>, ComponentExpression<dim>>(parts, flag);
  }

  template <int dim>
  const Function<dim> *
  Expressions<dim>::gradient(const std::string &text, const std::string &flag)
  {
    return join<Function<dim>, Gradient<dim>>(one_for_each_axis(text, flag, dim), flag);
  }

  template <int dim>
  const TensorFunction<1, dim> *
  Expressions<dim>::vector(const std::string &text, const std::string &flag)
  {
    return join<TensorFunction<1, dim>, VectorExpression<dim>>(one_for_each_axis(text, flag, dim),
                                                               flag);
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
    return join<TensorFunction<2, dim>, TensorExpression<dim>>(split_list(text), flag);
  }

  DEALVEM_INSTANTIATE(material_ids_of);
  template class Expressions<2>;
  template class Expressions<3>;
} // namespace dealvem::app
