(** What a certificate on Remark 3.4 and on the open problem says, beside the assertions of LimitClaims.v. *)

From CrowKimura Require Export LimitClaims.

(** p_class <= constant / N^(halves / 2) *)
Inductive decay_bound := Decay (class : Z) (constant : number) (halves : Z).

(** Remark 3.4: each class before the peak a empties. The bounds hold for every N >= a. *)
Definition before_peak (l : landscape) (mu mu_back : number) (a : Z) (bounds : list decay_bound) : Prop :=
  let models N := model_of N l (PerSite mu mu_back) in
  (forall N, peak (fitness_of N l) a) /\
  (forall i, (0 <= i < a)%Z -> tends every_length models (fun _ _ p => p i) 0) /\
  (forall i constant halves, In (Decay i constant halves) bounds ->
     from_length every_length models a (fun N _ p => p i <= value constant / powerRZ (sqrt (IZR N)) halves)).

(** Bounds on the mean fitness and on some frequencies at one length N. *)
Inductive rung := Rung (N : Z) (lower upper : number) (claims : list frequency).

Definition ladder (l : landscape) (mu mu_back : number) (rungs : list rung) : Prop :=
  forall N lower upper claims, In (Rung N lower upper claims) rungs ->
  at_equilibrium (model_of N l (PerSite mu mu_back))
    (fun lambda p => within lower upper lambda /\ frequencies p claims).
