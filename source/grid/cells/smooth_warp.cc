#include "grid/cells/smooth_warp.h"
#include "grid/cells/solid_faces.h"
#include "parallel/collective.h"

namespace dealvem::internal
{
  namespace
  {
    /// The coefficients of u, v and u v in the bilinear map about the centre.
    std::array<Vector3, 3>
    bilinear_terms(const Loop &x)
    {
      return {{((x[1] - x[0]) + (x[2] - x[3])) / 2,
               ((x[3] - x[0]) + (x[2] - x[1])) / 2,
               (x[2] - x[3]) - (x[1] - x[0])}};
    }
  } // namespace

  bool
  is_mildly_twisted(const Loop &loop)
  {
    if (loop.size() != 4)
      return false;
    const auto [u, v, twist] = bilinear_terms(loop);
    return twist.norm() * std::max(u.norm(), v.norm()) < 0.3 * cross_product_3d(u, v).norm();
  }

  void
  WarpSurvey::add(const CellRecord<3> &cell)
  {
    thread_local Loop    loop;
    dealii::Tensor<3, 3> hessian;
    const double         size = extent_of(cell);
    for (unsigned int f = 0; f < cell.face_ids.size(); ++f)
      if (get_loop(cell, f, loop); loop.size() == 4)
        {
          const auto [u, v, twist] = bilinear_terms(loop);
          const Vector3 normal     = cross_product_3d(u, v);
          const auto    product    = outer_product(cross_product_3d(v, normal),
                                             cross_product_3d(normal, u) / normal.norm_square()) /
                               normal.norm_square();
          hessian += outer_product(size * twist, product + transpose(product));
        }
    // Rounding alone twists a face less.
    if (!(hessian.norm() > 1e-8 && hessian.norm() < 1e8))
      return;
    for (unsigned int f = 0; f < cell.face_ids.size(); ++f)
      meet(hash_of_face(cell, f),
           {dealii::Tensor<3, 3, float>(hessian), static_cast<float>(std::log(size))});
  }

  void
  WarpSurvey::meet(const std::uint64_t hash, const Bending &own)
  {
    const auto [entry, is_new] = open_faces.try_emplace(hash, own);
    if (is_new)
      return;
    const float ratio = std::exp((own.log_size - entry->second.log_size) / 2);
    const auto  first = own.hessian / ratio, second = entry->second.hessian * ratio;
    n_pairs += 1;
    differences += (first - second).norm_square();
    squares += (first.norm_square() + second.norm_square()) / 2;
    open_faces.erase(entry);
  }

  // Random twists give a quotient of about 2.
  bool
  WarpSurvey::is_smooth(const std::optional<MPI_Comm> comm)
  {
    if (comm && number_of_ranks(*comm) > 1)
      {
        const std::vector<std::pair<std::uint64_t, Bending>> own(open_faces.begin(),
                                                                 open_faces.end());
        open_faces.clear();
        for (double *sum : {&n_pairs, &differences, &squares})
          *sum = dealii::Utilities::MPI::sum(*sum, *comm);
        for (const auto &[hash, bending] : join_all_ranks(*comm, own))
          meet(hash, bending);
      }
    open_faces = {};
    return n_pairs >= 12 && differences < 0.7 * squares;
  }
} // namespace dealvem::internal
