#include <deal.II/base/function_parser.h>
#include <deal.II/base/thread_local_storage.h>
#include <deal.II/base/utilities.h>

#include <iostream>
#include <regex>
#include <set>

#include "app/expression.h"
#include "app/expression_syntax.h"
#include "base/function_values.h"
#include "base/hash.h"
#include "parallel/collective.h"

namespace dealvem::app
{
  using namespace dealii;
  using namespace internal;

  namespace
  {
    /// Threads that share a FunctionParser take a lock for each value, so each gets its own.
    class Formula
    {
    public:
      explicit Formula(Translation translation)
        : translation(std::move(translation))
      {}

      void
      evaluate(const Point<2>          *points,
               const std::size_t        n,
               const types::material_id material,
               double                  *values) const
      {
        std::unique_ptr<FunctionParser<3>> &parser = parsers.get();
        if (!parser)
          {
            parser = std::make_unique<FunctionParser<3>>();
            parser->initialize("x,y,z,t", translation.text, {}, true);
          }
        for (std::size_t q = 0; q < n; ++q)
          {
            if (translation.uses_noise)
              parser->set_time(random_number(bits_of(points[q][0]), bits_of(points[q][1])));
            values[q] = parser->value({points[q][0], points[q][1], 1. * material});
          }
      }

      const Translation translation;

    private:
      mutable Threads::ThreadLocalStorage<std::unique_ptr<FunctionParser<3>>> parsers;
    };

    class Expression : public Function<2>
    {
    public:
      Expression(const Formula &formula, const types::material_id material)
        : formula(formula)
        , material(material)
      {}

      double
      value(const Point<2> &point, unsigned int = 0) const override
      {
        double result = 0;
        formula.evaluate(&point, 1, material, &result);
        return result;
      }

      void
      value_list(const std::vector<Point<2>> &points,
                 std::vector<double>         &values,
                 unsigned int = 0) const override
      {
        formula.evaluate(points.data(), points.size(), material, values.data());
      }

    private:
      const Formula     &formula;
      types::material_id material;
    };

    /// Throws muParser's reason if the formula does not parse.
    void
    try_out(const Formula &formula)
    {
      // FunctionParser prints its own account of an error before it throws.
      std::ostringstream discarded;
      std::streambuf    *error_buffer = std::cerr.rdbuf(discarded.rdbuf());
      std::string        problem;
      try
        {
          Expression(formula, 0).value({});
        }
      catch (const std::exception &error)
        {
          problem = message_of(error);
        }
      std::cerr.rdbuf(error_buffer);
      // Its positions are those of the translated text.
      require(problem.empty(),
              std::regex_replace(
                problem,
                std::regex(".*The parser said: |( found)? at (expression )?position -?[0-9]+"),
                ""));
    }

    using Functions2 = std::vector<const Function<2> *>;

    class Gradient : public Function<2>
    {
    public:
      explicit Gradient(Functions2 entries)
        : entries(std::move(entries))
      {}

      void
      gradient_list(const std::vector<Point<2>> &points,
                    std::vector<Tensor<1, 2>>   &gradients,
                    unsigned int = 0) const override
      {
        std::vector<double> values(points.size());
        for (unsigned int d = 0; d < 2; ++d)
          {
            entries[d]->value_list(points, values);
            for (unsigned int q = 0; q < points.size(); ++q)
              gradients[q][d] = values[q];
          }
      }

    private:
      Functions2 entries;
    };

    class TensorExpression : public TensorFunction<2, 2>
    {
    public:
      explicit TensorExpression(Functions2 entries)
        : entries(std::move(entries))
      {}

      Tensor<2, 2>
      value(const Point<2> &point) const override
      {
        return Tensor<2, 2>(
          {{entries[0]->value(point), entries[1]->value(point)},
           {entries[entries.size() - 2]->value(point), entries.back()->value(point)}});
      }

    private:
      Functions2 entries;
    };
  } // namespace

  std::vector<std::string>
  split_list(const std::string &text)
  {
    return Utilities::split_string_list(text, ';');
  }

  std::vector<types::material_id>
  material_ids_of(const PolygonalTriangulation<2> &mesh)
  {
    std::set<types::material_id> ids;
    for (const auto &cell : mesh.active_cell_iterators())
      ids.insert(cell->material_id());
    ids = unite_all_ranks(mesh.get_communicator(), ids);
    return {ids.begin(), ids.end()};
  }

  Expressions::Expressions(const PolygonalTriangulation<2> &mesh)
    : names(mesh.get_id_names())
    , materials(material_ids_of(mesh))
  {}

  template <typename FunctionType, typename... Arguments>
  const FunctionType *
  Expressions::keep(Arguments &&...arguments)
  {
    const auto function =
      std::make_shared<const FunctionType>(std::forward<Arguments>(arguments)...);
    kept.push_back(function);
    return function.get();
  }

  const Function<2> *
  Expressions::scalar(const std::string &text, const std::string &flag)
  {
    const std::vector<std::string> compared = compared_materials(text);
    const auto id_of = [&](const std::string &name) -> std::optional<unsigned int> {
      const bool is_boundary =
        flag == "boundary-ids" && std::count(compared.begin(), compared.end(), name) == 0;
      const auto &known = is_boundary ? names.boundaries : names.materials;
      return known.count(name) > 0 ? std::optional(known.at(name)) : std::nullopt;
    };
    const Formula *formula = nullptr;
    try
      {
        formula = keep<Formula>(translate_expression(text, id_of));
        try_out(*formula);
      }
    catch (const ExcVEM &error)
      {
        fail("--", flag, ": the expression '", text, "' does not parse: ", error.what());
      }
    for (const std::string &word : compared)
      if ((id_of(word) || word.find_first_not_of("0123456789") == std::string::npos) &&
          std::none_of(materials.begin(), materials.end(), [&](const unsigned int id) {
            return id_of(word) ? id == *id_of(word) : concat(id) == word;
          }))
        warnings.push_back(
          concat("--", flag, " asks for the material ", word, ", which no cell has."));

    const auto on = [&](const types::material_id material) -> const Function<2> * {
      if (formula->translation.uses_point)
        return keep<Expression>(*formula, material);
      const double value = Expression(*formula, material).value({});
      require(
        std::isfinite(value), "--", flag, ": the expression '", text, "' is NaN or infinite.");
      return keep<Functions::ConstantFunction<2>>(value);
    };
    if (!formula->translation.uses_material)
      return on(0);
    MaterialFunction<2>::FunctionMap functions;
    for (const types::material_id material : materials)
      functions[material] = on(material);
    return keep<MaterialFunction<2>>(functions);
  }

  template <typename Base, typename Joined>
  const Base *
  Expressions::join(const std::string &parts, const std::string &flag)
  {
    Functions2 entries;
    for (const std::string &part : split_list(parts))
      entries.push_back(scalar(part, flag));
    if (parts.find("material_id") == std::string::npos)
      return keep<Joined>(entries);
    typename MaterialFunction<2, Base>::FunctionMap functions;
    for (const types::material_id material : materials)
      {
        Functions2 own = entries;
        for (const Function<2> *&entry : own)
          entry = on_material(entry, material);
        functions[material] = keep<Joined>(own);
      }
    return keep<MaterialFunction<2, Base>>(functions);
  }

  const Function<2> *
  Expressions::gradient(const std::string &text, const std::string &flag)
  {
    require(split_list(text).size() == 2,
            "--",
            flag,
            " needs two expressions with a semicolon between them.");
    return join<Function<2>, Gradient>(text, flag);
  }

  const TensorFunction<2, 2> *
  Expressions::tensor(const std::string &text, const std::string &flag)
  {
    require(split_list(text).size() == 3 || split_list(text).size() == 4,
            "--",
            flag,
            " is one expression, or a tensor as 'kxx; kxy; kyy'.");
    return join<TensorFunction<2, 2>, TensorExpression>(text, flag);
  }
} // namespace dealvem::app
