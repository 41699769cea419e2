(** The theorems on the limit of a fixed landscape, in the forms that the audit cites. *)

From CrowKimura Require Import LimitEquation LimitSolutions TrueLimitEquation GeometricLaw SinglePeakEscape.
From CrowKimura Require Import ThresholdExamples.

Theorem threshold_of_convergent r a c :
  peak r a -> approaches r (fun _ => c) -> forall mu_c, threshold r mu_c <-> mu_c = r a - c.
Proof.
  intros Ha Hr mu_c. pose proof (convergent_threshold r c _ Hr (peak_supremum Ha)) as Hc. split; [|now intros ->].
  intros H. now apply (threshold_unique r); [apply nearly_periodic_bounded, (convergent_nearly_periodic r c) | ..].
Qed.

Theorem top_of_period_two r h mu :
  periodic_from r h 2 -> 0 < mu ->
  tail_top r mu ((r h + r (h + 1)%Z) / 2 + sqrt ((r h - r (h + 1)%Z) ^ 2 / 4 + mu ^ 2)).
Proof. replace (_ ^ 2 / 4) with (((r h - r (h + 1)%Z) / 2) ^ 2) by field. apply period_two_top. Qed.

(** * Below the threshold *)

Lemma formulas_at_peak {r mu a} : peak r a -> formulas_hold r mu -> exists mass, formulas_give_limit r mu a mass.
Proof. intros Ha (b & mass & H). destruct (peak_unique Ha (proj1 H)). now exists mass. Qed.

(** The series converge absolutely, so that (2.5) holds at s = -1 and s = 1 too. *)
Lemma limit_equation_closed {r mu rbar p} s :
  solves_limit_equation r mu rbar p -> -1 <= s <= 1 ->
  exists P rP, infinite_sum (fun n => p n * s ^ n) P /\ infinite_sum (fun n => r n * p n * s ^ n) rP /\
    - mu * (1 - s) * P + rP = rbar * P.
Proof.
  intros (nonneg & one & rows)%limit_equation_rows Hs.
  destruct (series_dominated (fun n => p n * s ^ n) p 1 one) as [P HP].
  { intros n. rewrite Rabs_mult, <- RPow_abs, Rabs_pos_eq by easy.
    generalize (nonneg n) (pow_incr (Rabs s) 1 n (conj (Rabs_pos s) (Rabs_le _ _ Hs))). rewrite pow1. nra. }
  exists P, ((rbar + mu) * P - mu * (s * P)). repeat split; [easy | | ring].
  apply (series_linear (rbar + mu) (- mu) _ _ HP (series_delayed _ _ _ HP)); [|ring].
  intros n. generalize (f_equal (Rmult (s ^ n)) (rows n)). lra.
Qed.

Theorem limit_below r a mu mu_c :
  bounded_landscape r -> peak r a -> threshold r mu_c -> 0 < mu < mu_c ->
  mean_fitness_tends r mu (r a - mu) /\
  exists p : Z -> R,
    (forall j, (0 <= j)%Z -> frequency_tends r mu j (p j)) /\
    (forall j, (a < j)%Z -> (r a - r j) * p j = mu * p (j - 1)%Z) /\
    infinite_sum (fun n => p (Z.of_nat n)) 1 /\
    infinite_sum (fun n => p (Z.of_nat n) * 1 ^ n) 1 /\
    forall s, -1 <= s <= 1 -> exists P rP,
      infinite_sum (fun n => p (Z.of_nat n) * s ^ n) P /\
      infinite_sum (fun n => r (Z.of_nat n) * p (Z.of_nat n) * s ^ n) rP /\
      - mu * (1 - s) * P + rP = (r a - mu) * P.
Proof.
  intros Hr Ha Hc Hmu.
  destruct (formulas_at_peak Ha (below_threshold r mu mu_c Hr Hc Hmu)) as (mass & _ & Hmass & mean & limits & _).
  pose proof (limit_solves_equation Ha mu mass (proj1 Hmu) Hmass) as solves. pose proof solves as (_ & one & _).
  split; [easy|]. exists (fun j => weight r mu a j / mass). repeat split; [easy | | easy | |].
  - intros j Hj. generalize (proj2 (weights_solve_limit_equation r mu a Ha) (j - 1)%Z ltac:(destruct Ha; lia)).
    rewrite Z.sub_add. intros E%(f_equal (Rmult (/ mass))). lra.
  - apply (series_scale 1 _ _ one); intros; rewrite ?pow1; ring.
  - intros s. apply (limit_equation_closed s solves).
Qed.

Theorem periodic_mass r a h q mu mu_c mu_star :
  peak r a -> (a < h)%Z -> periodic_from r h q -> threshold r mu_c -> paper_threshold r mu_star -> 0 < mu < mu_c ->
  exists p : Z -> R,
    (forall j, (0 <= j)%Z -> frequency_tends r mu j (p j)) /\
    1 = terms_from p 0 (Z.to_nat h) + terms_from p h (Z.to_nat q) / (1 - (mu / mu_star) ^ Z.to_nat q).
Proof.
  intros Ha Hh Hr Hc Hstar Hmu. pose proof (nearly_periodic_bounded r (eventually_periodic r h q Hr)) as Hb.
  destruct (formulas_at_peak Ha (below_threshold r mu mu_c Hb Hc Hmu)) as (mass & _ & Hmass & _ & limits & _).
  exists (fun j => weight r mu a j / mass). split; [easy|].
  destruct (periodic_paper_threshold r a h q Ha Hh Hr) as (x & Hx & root & _).
  destruct (paper_threshold_unique r _ _ Hstar Hx).
  replace ((mu / mu_star) ^ _) with (period_factor r mu a h q)
    by (unfold period_factor, Rdiv; now rewrite Rpow_mult_distr, pow_inv, root).
  assert (small : period_factor r mu a h q < 1) by (apply (periodic_defined Ha Hh Hr (proj1 Hmu)); now exists a, mass).
  pose proof (total_weight_unique Hmass (proj2 (periodic_law r mu a h q Ha Hh Hr (proj1 Hmu)) small)) as E.
  assert (scaled : forall w n j, terms_from (fun j => w j / mass) j n = terms_from w j n / mass)
    by (induction n as [|n IH]; intros j; simpl; rewrite ?IH; lra).
  pose proof (total_weight_ge_1 (proj1 Hmu) Ha Hmass). rewrite !scaled.
  apply Rmult_eq_reg_l with mass; [|lra]. rewrite E at 1. field. lra.
Qed.

(** * From the threshold on *)

(** Z is infinite. *)
Lemma weights_diverge {r mu a} :
  0 < mu -> peak r a -> ~ formulas_defined r mu <-> cv_infty (sum_f_R0 (paper_term r mu a)).
Proof.
  intros Hmu Ha. pose proof (proj1 Ha). rewrite (formulas_defined_at Ha). split.
  - intros none B. destruct (markov (fun j => (0 <= j)%Z /\ B < sum (weight r mu a) 0 j)) as (j & Hj & large).
    + intros j Hj. split; [lia | apply lt_stable; tauto].
    + intros never. apply none, (total_weight_exists Hmu Ha B). intros j Hj. apply Rnot_lt_le. eauto.
    + exists (Z.to_nat j). intros n Hn. rewrite <- weight_partial by easy.
      apply Rlt_le_trans with (1 := large), (partial_weight_le Hmu Ha). lia.
  - intros large [mass Hmass]. destruct (large mass) as [n Hn]. generalize (Hn n (le_n n)).
    rewrite <- weight_partial by easy. apply Rle_not_lt, (total_weight_ge Hmu Ha Hmass). lia.
Qed.

Theorem mean_from_threshold r mu mu_c E :
  nearly_periodic r -> threshold r mu_c -> tail_top r mu E -> 0 < mu -> mu_c <= mu -> mean_fitness_tends r mu (E - mu).
Proof.
  intros Hr Hc HE Hmu above. pose proof (nearly_periodic_bounded r Hr) as Hb. destruct (supremum_exists r Hb) as [M HM].
  rewrite <- (Rmax_right M E); [now apply mean_fitness_limit|].
  generalize (threshold_sides _ _ _ mu _ Hb Hc HM ltac:(lra) HE). lra.
Qed.

Theorem empty_from_threshold r a mu mu_c :
  nearly_periodic r -> peak r a -> threshold r mu_c -> 0 < mu_c <= mu -> cv_infty (sum_f_R0 (paper_term r mu a)) ->
  every_class_empties r mu.
Proof.
  intros Hr Ha Hc Hmu large. apply (empties_from_threshold r mu mu_c); try easy; [lra|].
  apply (@weights_diverge r mu a); easy || lra.
Qed.

(** * The two thresholds *)

Lemma periodic_radius {r a h q mu_star} :
  peak r a -> (a < h)%Z -> periodic_from r h q -> paper_threshold r mu_star ->
  0 < mu_star /\ mu_star ^ Z.to_nat q = ClosedFormSpec.gap_product r (r a) h (Z.to_nat q) /\
  forall mu, 0 < mu -> formulas_defined r mu <-> mu < mu_star.
Proof.
  intros Ha Hh Hr Hstar. destruct (periodic_paper_threshold r a h q Ha Hh Hr) as (x & Hx & root & sharp).
  destruct (paper_threshold_unique r _ _ Hstar Hx). split; [|easy]. destruct (proj1 Hx) as [| <-]; [easy|].
  generalize (PeriodicLaw.gap_product_pos Ha Hh (Z.to_nat q)). rewrite <- root, pow_i by (destruct Hr; lia). easy.
Qed.

Theorem periodic_diverges r a h q mu mu_star :
  peak r a -> (a < h)%Z -> periodic_from r h q -> paper_threshold r mu_star -> mu_star <= mu ->
  cv_infty (sum_f_R0 (paper_term r mu a)).
Proof.
  intros Ha Hh Hr Hstar above. destruct (periodic_radius Ha Hh Hr Hstar) as (positive & _ & sharp).
  apply weights_diverge; [lra | easy |]. rewrite sharp; lra.
Qed.

Theorem geometric_diverges rho mu : 0 < rho < 1 -> 1 <= mu -> cv_infty (sum_f_R0 (paper_term (powerRZ rho) mu 0)).
Proof.
  intros Hrho Hmu. destruct (geometric_thresholds rho Hrho) as (Ha & _ & _ & sharp).
  apply weights_diverge; [lra | easy |]. rewrite sharp; lra.
Qed.

Theorem short_period r a h q :
  peak r a -> (a < h)%Z -> periodic_from r h q -> (q <= 2)%Z -> exists x, threshold r x /\ paper_threshold r x.
Proof.
  intros Ha Hh Hr short. enough (two : periodic_from r h 2).
  { destruct (period_two_thresholds r a h Ha Hh two) as (Hc & Hstar & _). eauto. }
  assert (q = 1 \/ q = 2)%Z as [-> | ->] by (destruct Hr; lia); [|easy].
  split; [easy|]. intros j. now apply (periodic_from_multiple Hr 2).
Qed.

(** * The single peak at its threshold *)

Theorem single_peak_third :
  let models := fixed_landscape single_peak 1 in
  tends every_length models (fun N _ p => total (models N) (fun i => IZR i * p i) / IZR N) (1 / 3).
Proof.
  apply (null_spec _ _ Rlt_0_1), (null_le _ (proj2 (null_spec _ _ Rlt_0_1) single_peak_at_threshold)).
  apply (ultimately_from 0). intros N lambda p HN _ He. unfold fixed_landscape. rewrite (mean_distance HN Rlt_0_1 He).
  pose proof (IZR_lt 0 N ltac:(lia)) as N_pos.
  pose proof (Rmult_lt_0_compat _ _ N_pos (mean_positive HN Rlt_0_1 He)) as Hy. set (y := IZR N * lambda) in *.
  clearbody y. set (d := _ - 1 / 3). assert (d * (3 * y + 6) = 1 - y) by (unfold d; field; lra). clearbody d.
  split_Rabs; nra.
Qed.
