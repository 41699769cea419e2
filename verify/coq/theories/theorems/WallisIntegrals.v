(** Wallis's integrals of the powers of the cosine, and the same after the substitution 1 - 2 x = cos z.

    The standard library's mean value theorem and arc cosine assume the excluded middle, so neither is used. *)

From CrowKimura Require Export Appendix BinomialFacts.

(** * Two facts of calculus *)

Lemma rises_strictly g a b :
  a <= b -> (forall x, a <= x <= b -> exists d, 0 < d /\ derivable_pt_lim g x d) -> g a <= g b.
Proof.
  intros Hab H. destruct (completeness (fun x => a <= x <= b /\ g a <= g x)) as (s & upper & least);
    [exists b; now intros x [] | exists a; lra |].
  assert (Hs : a <= s <= b) by (split; [apply upper; lra | apply least; now intros x []]).
  destruct (H s Hs) as (d & Hd & slope). destruct (slope d Hd) as [[delta Hdelta] near]. simpl in near.
  assert (local : forall x, s - delta < x < s + delta -> 0 <= (g x - g s) * (x - s)).
  { intros x Hx. destruct (Req_dec x s) as [->|]; [lra|].
    destruct (Rabs_def2 _ _ (near (x - s) ltac:(lra) ltac:(apply Rabs_def1; lra))) as [_ pos].
    rewrite Rplus_minus in pos.
    replace (_ * _) with ((g x - g s) / (x - s) * (x - s)²) by (unfold Rsqr; field; lra).
    apply Rmult_le_pos, Rle_0_sqr. lra. }
  assert (reached : g a <= g s).
  { apply Rnot_lt_le. intros lower. enough (s <= s - delta) by lra. apply least. intros x Hx. apply Rnot_lt_le.
    intros close.
    destruct (upper x Hx) as [left | ->]; [specialize (local x ltac:(lra)); nra | lra]. }
  destruct (Req_dec s b) as [<-|]; [easy|]. set (x := Rmin b (s + delta / 2)).
  assert (s < x <= b /\ x < s + delta) by (unfold x, Rmin; destruct Rle_dec; lra).
  specialize (local x ltac:(lra)). enough (x <= s) by lra. apply upper. split; [lra | nra].
Qed.

Lemma rises f f' a b : a < b -> (forall x, a <= x <= b -> 0 <= f' x /\ derivable_pt_lim f x (f' x)) -> f a <= f b.
Proof.
  intros Hab H. apply Rnot_lt_le. intros falls. set (c := (f a - f b) / (2 * (b - a))).
  assert (0 < c) by (apply Rdiv_lt_0_compat; lra). assert (c * (2 * (b - a)) = f a - f b) by (unfold c; field; lra).
  enough (f a + c * a <= f b + c * b) by lra. apply (rises_strictly (fun x => f x + c * x)); [lra|].
  intros x [? slope]%H. exists (f' x + c * 1). split; [lra|].
  apply (derivable_pt_lim_plus f _ _ _ _ slope (derivable_pt_lim_scal id c x 1 (derivable_pt_lim_id x))).
Qed.

(** The derivative of a continuous function g with f (g y) = y near x. *)
Lemma inverse_slope f g a b x d :
  a < x < b -> (forall y, a < y < b -> f (g y) = y) -> continuity_pt g x -> derivable_pt_lim f (g x) d -> d <> 0 ->
  derivable_pt_lim g x (/ d).
Proof.
  intros Hx inverse smooth slope%(derivable_pt_lim_D_in f (fun _ => d)) Hd eps Heps.
  destruct (limit_comp _ _ _ _ _ _ _ smooth (limit_inv _ _ _ _ slope Hd) eps Heps) as (delta & Hdelta & near).
  assert (pos : 0 < Rmin delta (Rmin (x - a) (b - x))) by (repeat apply Rmin_pos; lra).
  exists (mkposreal _ pos). intros h Hh [small [[]%Rabs_def2 []%Rabs_def2]%Rmin_Rgt_l]%Rmin_Rgt_l.
  assert (moved : g x <> g (x + h)) by (intros same%(f_equal f); rewrite !inverse in same; lra).
  specialize (near (x + h)). simpl in near. unfold R_dist in near. rewrite !inverse, Rinv_div in near by lra.
  replace (x + h - x) with h in near by ring. apply near. repeat split; easy || lra.
Qed.

(** * The powers of the cosine *)

Fixpoint primitive (m : nat) (z : R) : R :=
  match m with
  | 0%nat => z
  | 1%nat => sin z
  | S (S k as l) => / (INR k + 2) * (cos z ^ l * sin z + (INR k + 1) * primitive k z)
  end.

Lemma primitive_slope m z : derivable_pt_lim (primitive m) z (cos z ^ m).
Proof.
  enough (forall m, derivable_pt_lim (primitive m) z (cos z ^ m) /\ derivable_pt_lim (primitive (S m)) z (cos z ^ S m))
    as both by apply both.
  clear m. induction m as [|m [IH IH']]; split;
    [apply derivable_pt_lim_id | rewrite pow_1; apply derivable_pt_lim_sin | easy |].
  pose proof (derivable_pt_lim_comp _ _ _ _ _ (derivable_pt_lim_cos z) (derivable_pt_lim_pow _ (S m))) as power.
  pose proof (derivable_pt_lim_mult _ _ _ _ _ power (derivable_pt_lim_sin z)) as first.
  pose proof (derivable_pt_lim_plus _ _ _ _ _ first (derivable_pt_lim_scal _ (INR m + 1) _ _ IH)) as sum.
  apply (derivable_pt_lim_scal _ (/ (INR m + 2))) in sum. apply (eq_ind _ _ sum).
  unfold comp. rewrite S_INR. cbn [pow pred]. pose proof (sin2 z) as circle. unfold Rsqr in circle.
  field [circle]. generalize (pos_INR m). lra.
Qed.

Lemma primitive_continuous m : continuity (primitive m).
Proof. intros z. apply derivable_continuous_pt. eexists. apply primitive_slope. Qed.

Lemma share_first : central_share 0 = 1.
Proof. unfold central_share. rewrite binomial_first by easy. simpl. field. Qed.

Lemma share_next k : central_share (S k) = (2 * INR k + 1) / (2 * INR k + 2) * central_share k.
Proof.
  unfold central_share. rewrite Nat2Z.inj_succ, <- Z.add_1_r. pose proof (pos_INR k).
  pose proof (pow_lt 4 k ltac:(lra)).
  apply Rmult_eq_reg_l with (IZR (Z.of_nat k + 1)); [|apply not_0_IZR; lia]. unfold Rdiv at 1.
  rewrite <- Rmult_assoc, central_binomial_next by lia. push_IZR. rewrite <- INR_IZR_INZ. cbn [pow]. field. lra.
Qed.

Lemma primitive_even k z : cos z * sin z = 0 -> primitive (2 * k) z = central_share k * z.
Proof.
  intros zero. induction k as [|k IH]; [rewrite share_first; simpl; ring|].
  replace (2 * S k)%nat with (S (S (2 * k))) by lia. cbn [primitive pow]. rewrite IH, share_next, mult_INR.
  simpl (INR 2). field [zero]. generalize (pos_INR k). lra.
Qed.

Lemma primitive_odd k :
  primitive (S (2 * k)) 0 = 0 /\ (2 * INR k + 1) * central_share k * primitive (S (2 * k)) (PI / 2) = 1.
Proof.
  induction k as [|k [start IH]]; [rewrite share_first; simpl; rewrite sin_0, sin_PI2; lra|].
  replace (2 * S k)%nat with (S (S (2 * k))) by lia. pose proof (pos_INR k).
  change (primitive (S (S ?m)) ?z) with (/ (INR m + 2) * (cos z ^ S m * sin z + (INR m + 1) * primitive m z)).
  rewrite start, sin_0, cos_PI2, share_next, !S_INR, mult_INR. simpl (INR 2). cbn [pow].
  split; [ring|]. etransitivity; [|exact IH]. field. lra.
Qed.

Lemma integrals_fall m : primitive (S m) (PI / 2) - primitive (S m) 0 <= primitive m (PI / 2) - primitive m 0.
Proof.
  enough (primitive m 0 - primitive (S m) 0 <= primitive m (PI / 2) - primitive (S m) (PI / 2)) by lra.
  pose proof PI_RGT_0.
  apply (rises (fun z => primitive m z - primitive (S m) z) (fun z => cos z ^ m - cos z ^ S m)); [lra|].
  intros z Hz. split; [|apply derivable_pt_lim_minus; apply primitive_slope].
  generalize (pow_le _ m (cos_ge_0 z ltac:(lra) ltac:(lra))) (COS_bound z). simpl. nra.
Qed.

(** 1 / (pi (k + 1/2)) <= (C(2 k, k) / 4^k)^2 <= 1 / (pi k) *)
Theorem wallis_inequalities k : PI * INR k * central_share k ^ 2 <= 1 <= PI * (INR k + / 2) * central_share k ^ 2.
Proof.
  assert (pos : forall k, 0 < (2 * INR k + 1) * central_share k).
  { intros n. apply Rmult_lt_0_compat; [generalize (pos_INR n); lra|].
    apply Rdiv_lt_0_compat; [apply binomial_pos; lia | apply pow_lt; lra]. }
  assert (ends : cos 0 * sin 0 = 0 /\ cos (PI / 2) * sin (PI / 2) = 0) by (rewrite sin_0, cos_PI2; lra). split.
  - destruct k as [|k]; [simpl; lra|]. generalize (integrals_fall (S (2 * k))). destruct (primitive_odd k) as [-> odd].
    replace (S (S (2 * k))) with (2 * S k)%nat by lia. rewrite !primitive_even by easy.
    intros order%(Rmult_le_compat_l _ _ _ (Rlt_le _ _ (pos k))). rewrite Rminus_0_r, odd in order.
    apply Rle_trans with (2 := order). right. rewrite share_next, S_INR. field. generalize (pos_INR k). lra.
  - generalize (integrals_fall (2 * k)). destruct (primitive_odd k) as [-> odd]. rewrite !primitive_even by easy.
    intros order%(Rmult_le_compat_l _ _ _ (Rlt_le _ _ (pos k))). lra.
Qed.

(** * The substitution *)

Definition clamp (x : R) : R := Rmax 0 (Rmin 1 x).

Lemma angle_exists x : {z | 0 <= z <= PI /\ (1 - cos z) / 2 - clamp x = 0}.
Proof.
  apply (IVT_cor (fun z => (1 - cos z) / 2 - clamp x)); [|apply Rlt_le, PI_RGT_0|].
  - apply continuity_minus; [apply continuity_mult; [apply continuity_minus, continuity_cos|]|];
      now apply continuity_const.
  - rewrite cos_0, cos_PI. unfold clamp, Rmax, Rmin. repeat destruct Rle_dec; nra.
Qed.

Definition angle (x : R) : R := proj1_sig (angle_exists x).

Lemma angle_spec x : 0 <= angle x <= PI /\ cos (angle x) = 1 - 2 * clamp x.
Proof. unfold angle. destruct angle_exists. simpl. lra. Qed.

Lemma clamp_inside x : 0 <= x <= 1 -> clamp x = x.
Proof. unfold clamp, Rmax, Rmin. repeat destruct Rle_dec; lra. Qed.

Lemma cos_order a b : 0 <= a <= PI -> 0 <= b <= PI -> cos b < cos a <-> a < b.
Proof.
  intros [] []. generalize (cos_decreasing_1 a b) (cos_decreasing_1 b a). destruct (Req_dec a b) as [->|]; lra.
Qed.

Lemma angle_continuous : continuity angle.
Proof.
  intros x eps Heps. destruct (angle_spec x) as [Hx cos_x]. set (z := angle x) in *.
  assert (exists d, 0 < d /\ forall t, 0 <= t <= PI -> cos z - d < cos t -> t < z + eps) as (d & Hd & right).
  { destruct (Rle_dec (z + eps) PI); [|exists 1; split; intros; lra].
    exists (cos z - cos (z + eps)). split; [apply Rlt_Rminus | intros t Ht ?]; apply cos_order; lra. }
  assert (exists d, 0 < d /\ forall t, 0 <= t <= PI -> cos t < cos z + d -> z - eps < t) as (d' & Hd' & left).
  { destruct (Rle_dec 0 (z - eps)); [|exists 1; split; intros; lra].
    exists (cos (z - eps) - cos z). split; [apply Rlt_Rminus | intros t Ht ?]; apply cos_order; lra. }
  exists (Rmin (d / 2) (d' / 2)). split; [apply Rmin_pos; lra|]. intros y [_ [[]%Rabs_def2 []%Rabs_def2]%Rmin_Rgt_l].
  destruct (angle_spec y) as [Hy cos_y]. specialize (right _ Hy). specialize (left _ Hy).
  assert (clamp y - clamp x < d / 2 /\ clamp x - clamp y < d' / 2).
  { clear right left cos_x cos_y Hx Hy. unfold clamp, Rmin.
    do 2 destruct Rle_dec; unfold Rmax; repeat destruct Rle_dec; lra. }
  apply Rabs_def1; lra.
Qed.

Lemma angle_slope x : 0 < x < 1 -> derivable_pt_lim angle x (/ sqrt (x * (1 - x))).
Proof.
  intros Hx. destruct (angle_spec x) as [range value]. rewrite clamp_inside in value by lra.
  apply (inverse_slope (fun z => / 2 * (1 - cos z)) angle 0 1); [easy | | apply angle_continuous | |].
  - intros y Hy. rewrite (proj2 (angle_spec y)), clamp_inside; lra.
  - replace (sqrt _) with (/ 2 * (0 - - sin (angle x))).
    + apply (derivable_pt_lim_scal (fun z => 1 - cos z)), (derivable_pt_lim_minus (fun _ => 1) cos);
        [apply derivable_pt_lim_const | apply derivable_pt_lim_cos].
    + generalize (sin_ge_0 _ (proj1 range) (proj2 range)) (sin2 (angle x)). rewrite value. unfold Rsqr. intros.
      symmetry. apply sqrt_lem_1; nra.
  - apply Rgt_not_eq, sqrt_lt_R0. nra.
Qed.

(** Both integrals of the paper give C(2 k, k) / 4^k. *)
Theorem limit_as_integrals k :
  integral (fun x => (1 - 2 * x) ^ (2 * k) / sqrt (x * (1 - x))) 0 1 (PI * central_share k) /\
  integral (fun z => cos z ^ (2 * k)) 0 (PI / 2) (PI / 2 * central_share k).
Proof.
  split; [exists (comp (primitive (2 * k)) angle) | exists (primitive (2 * k))]; repeat split.
  - apply continuity_comp; [apply angle_continuous | apply primitive_continuous].
  - intros x Hx. apply (eq_ind _ _ (derivable_pt_lim_comp _ _ _ _ _ (angle_slope x Hx) (primitive_slope _ _))).
    now rewrite (proj2 (angle_spec x)), clamp_inside by lra.
  - destruct (angle_spec 0) as [first cos_first], (angle_spec 1) as [last cos_last]. rewrite clamp_inside in * by lra.
    unfold comp. replace (angle 0) with 0 by (generalize (cos_order 0 (angle 0)); rewrite cos_0; lra).
    replace (angle 1) with PI by (generalize (cos_order (angle 1) PI); rewrite cos_PI; lra).
    rewrite !primitive_even; rewrite ?sin_0, ?sin_PI; ring.
  - apply primitive_continuous.
  - intros. apply primitive_slope.
  - rewrite !primitive_even; rewrite ?sin_0, ?cos_PI2; ring.
Qed.
