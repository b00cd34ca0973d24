#ifndef dealvem_tests_both_dimensions_h
#define dealvem_tests_both_dimensions_h

#include "solid_problems.h"

template <int dim>
using Polynomial = std::conditional_t<dim == 2, PolynomialSolution, SolidPolynomial>;

template <int dim>
using Wave = std::conditional_t<dim == 2, WaveSolution, SolidWave>;

/// With the ghost entries of a handler that is not renumbered.
template <int dim>
Solution
interpolant(const PolygonalDoFHandler<dim> &dofs, const Function<dim> &function)
{
  Solution vector(dofs.locally_owned_dofs(), dofs.locally_relevant_dofs(), dofs.get_communicator());
  VEMVectorTools::interpolate(dofs, function, vector);
  return vector;
}

template <int dim>
double
l2_error(const PolygonalDoFHandler<dim> &dofs,
         const ConstVectorView          &vector,
         const Function<dim>            &function)
{
  return VEMVectorTools::compute_error(dofs, vector, function, VectorTools::L2_norm);
}

/// Empty ones for the owned and ghost cells.
template <int dim>
void
start_constraints(const PolygonalDoFHandler<dim> &dofs, AffineConstraints<double> &constraints)
{
  dealvem::internal::reinit_constraints(
    constraints, dofs.locally_owned_dofs(), dofs.locally_relevant_dofs());
}

template <int dim>
VEMCollection<dim>
degrees_from(const unsigned int lowest, const unsigned int highest)
{
  VEMCollection<dim> elements;
  for (unsigned int degree = lowest; degree <= highest; ++degree)
    elements.push_back(FE_VEM<dim>(degree));
  return elements;
}

#endif
