(** The order of convergence, for the theorem of a certificate of the kind `converge`. *)

From CrowKimura Require Export Statement.

(** The mean fitness tends to [limit] from above, and its distance is of the exact order 1 / scale N. *)
Definition converges_at_order (models : Z -> model) (scale : Z -> R) (limit : R) : Prop :=
  tends every_length models (fun _ lambda _ => lambda) limit /\
  exists N0 least most,
    0 < least /\ from_length every_length models N0 (fun N lambda _ => least <= scale N * (lambda - limit) <= most).
