(** The true threshold against the paper's: Proposition 5 of docs/theorems.md. *)

From CrowKimura Require Export Threshold PeriodicLaw.

Theorem threshold_le_paper r mu_c mu_star :
  bounded_landscape r -> threshold r mu_c -> paper_threshold r mu_star -> mu_c <= mu_star.
Proof.
  intros Hr Hc [H0 H]. apply Rnot_lt_le. intros ?. apply (H ((mu_c + mu_star) / 2)); try lra.
  destruct (below_threshold r ((mu_c + mu_star) / 2) mu_c Hr Hc) as (a & mass & Ha & Hmass & _);
    [lra | now exists a, mass].
Qed.

(** * Convergent tails *)

Theorem convergent_paper_threshold r c M : approaches r (fun _ => c) -> supremum r M -> paper_threshold r (M - c).
Proof.
  intros Hr HM. pose proof (convergent_threshold r c M Hr HM) as Hc. split; [apply Hc|]. intros mu Hmu. split; intros H.
  - destruct (below_threshold r mu (M - c)) as (a & mass & Ha & Hmass & _); [| easy .. | now exists a, mass].
    apply nearly_periodic_bounded. exists (fun _ => c), 1%Z. auto using constant_period.
  - intros (a & mass & Ha & Hmass). destruct (Hr (mu - (M - c))) as [n near]; [lra|].
    apply (narrow_gaps_diverge Hmu Ha n); [|now exists a, mass]. intros j Hj.
    generalize (Rabs_def2 _ _ (near j Hj)) (supremum_unique HM (peak_supremum Ha)). lra.
Qed.

(** * Period two *)

Definition alternate (x y : R) (j : Z) : R := if Z.even j then x else y.

Lemma alternate_period x y : has_period (alternate x y) 2.
Proof. split; [easy|]. intros j. unfold alternate. now rewrite <- (Z.even_add_mul_2 j 1). Qed.

Lemma period_two_shape {r h} : periodic_from r h 2 -> approaches r (fun j => alternate (r h) (r (h + 1)%Z) (j - h)).
Proof.
  intros Hr. apply (approaches_exactly _ _ h). intros j Hj. rewrite (proj2 (extension_ok Hr) j Hj).
  unfold extension, alternate. rewrite Zmod_even. destruct Z.even; f_equal; lia.
Qed.

Lemma period_two_root r h mu E :
  periodic_from r h 2 -> 0 < mu -> r h < E -> (E - r h) * (E - r (h + 1)%Z) = mu ^ 2 -> tail_top r mu E.
Proof.
  intros Hr Hmu HE root. assert (shifted : forall x y, has_period (fun j => alternate x y (j - h)) 2).
  { split; [easy|]. intros j. rewrite Z.add_sub_swap. apply alternate_period. }
  apply (periodic_tail_top _ _ _ 2 _ _ (shifted _ _) (period_two_shape Hr) (Rlt_le _ _ Hmu) (shifted mu (E - r h))).
  all: intros j; unfold alternate; rewrite ?Z.even_sub, ?Z.even_add; destruct (Z.even j), (Z.even h); simpl; lra.
Qed.

Theorem period_two_top r h mu :
  periodic_from r h 2 -> 0 < mu ->
  tail_top r mu ((r h + r (h + 1)%Z) / 2 + sqrt (((r h - r (h + 1)%Z) / 2) ^ 2 + mu ^ 2)).
Proof.
  intros Hr Hmu. set (d := _ + mu ^ 2). pose proof (pow_lt mu 2 Hmu). pose proof (sqrt_pos d).
  pose proof (pow2_sqrt d ltac:(generalize (pow2_ge_0 ((r h - r (h + 1)%Z) / 2)); unfold d; lra)) as square.
  unfold d at 2 in square.
  apply (period_two_root r h); try easy; [nra | lra].
Qed.

(** Both thresholds are the geometric mean of the two gaps, and the series of (3.7) diverges there. *)
Theorem period_two_thresholds r a h :
  peak r a -> (a < h)%Z -> periodic_from r h 2 ->
  let mu_c := sqrt ((r a - r h) * (r a - r (h + 1)%Z)) in
  threshold r mu_c /\ paper_threshold r mu_c /\ forall mu, 0 < mu -> formulas_defined r mu <-> mu < mu_c.
Proof.
  intros Ha Hh Hr mu_c. pose proof (peak_gap Ha h Hh) as first.
  pose proof (Rmult_lt_0_compat _ _ first (peak_gap Ha (h + 1) ltac:(lia))) as positive. split.
  - split; [apply sqrt_pos|]. exists (r a). split; [now apply peak_supremum|].
    apply (period_two_root r h); [easy | now apply sqrt_lt_R0 | lra | symmetry; apply pow2_sqrt; lra].
  - destruct (periodic_paper_threshold r a h 2 Ha Hh Hr) as (x & Hx & root & sharp). replace mu_c with x; [easy|].
    rewrite <- (sqrt_pow2 x (proj1 Hx)). unfold mu_c. f_equal. apply (eq_trans root).
    change (Z.to_nat 2) with 2%nat. simpl. rewrite Z.add_0_r. ring.
Qed.

(** * Longer periods *)

Fixpoint product (t : Z -> R) (n : nat) : R := match n with O => 1 | S k => product t k * t (Z.of_nat k) end.

Lemma bernoulli x y n :
  0 < x -> 0 < y ->
  x ^ S n * ((IZR (Z.of_nat n) + 2) * y - (IZR (Z.of_nat n) + 1) * x) + x ^ n * (y - x) ^ 2 <= y ^ S (S n).
Proof.
  intros Hx Hy. induction n as [|n IH]; [simpl; lra|]. rewrite Nat2Z.inj_succ, succ_IZR.
  pose proof (Rmult_le_pos _ _ (pow_le x n (Rlt_le _ _ Hx)) (pow2_ge_0 (y - x))) as square.
  generalize (Rmult_le_compat_l y _ _ (Rlt_le _ _ Hy) IH) (Rmult_le_pos y _ (Rlt_le _ _ Hy) square).
  generalize (Rmult_le_pos x _ (Rlt_le _ _ Hx) (Rmult_le_pos (IZR (Z.of_nat n) + 1) _
    ltac:(generalize (IZR_le 0 (Z.of_nat n) ltac:(lia)); lra) square)). cbn [pow]. lra.
Qed.

(** The inequality of the means, with its case of equality. *)
Lemma means t n :
  (forall j, 0 < t j) ->
  exists m, 0 < m /\ sum t 0 (Z.of_nat n) = (IZR (Z.of_nat n) + 1) * m /\ product t (S n) <= m ^ S n /\
    (m ^ S n <= product t (S n) -> forall j, (0 <= j <= Z.of_nat n)%Z -> t j = m).
Proof.
  intros positive. induction n as [|n (m & Hm & total & less & equal)].
  - exists (t 0%Z). rewrite sum_one. simpl. repeat split; try lra; [easy|]. intros _ j Hj. f_equal. lia.
  - pose proof (IZR_le 0 (Z.of_nat n) ltac:(lia)) as Hn. pose proof (positive (Z.of_nat (S n))) as last.
    set (y := ((IZR (Z.of_nat n) + 1) * m + t (Z.of_nat (S n))) / (IZR (Z.of_nat n) + 2)).
    assert (Hy : 0 < y) by (apply Rdiv_lt_0_compat; [generalize (Rmult_le_pos _ m Hn)|]; lra).
    assert (Ht : (IZR (Z.of_nat n) + 2) * y - (IZR (Z.of_nat n) + 1) * m = t (Z.of_nat (S n)))
      by (unfold y; field; lra).
    clearbody y. pose proof (bernoulli m y n Hm Hy) as B. rewrite Ht in B. pose proof (pow_lt m n Hm) as Hpow.
    pose proof (Rmult_le_pos _ _ (Rlt_le _ _ Hpow) (pow2_ge_0 (y - m))) as square.
    pose proof (Rmult_le_compat_r _ _ _ (Rlt_le _ _ last) less) as step.
    change (product t (S (S n))) with (product t (S n) * t (Z.of_nat (S n))). exists y. repeat split; try lra.
    + rewrite sum_last, <- Ht by lia. replace (Z.of_nat (S n) - 1)%Z with (Z.of_nat n) by lia.
      rewrite total, Nat2Z.inj_succ, succ_IZR. ring.
    + intros tight j Hj. assert (y = m) as ->.
      { apply Rminus_diag_uniq, Rsqr_0_uniq, Rmult_eq_reg_l with (m ^ n); rewrite ?Rsqr_pow2; lra. }
      destruct (Z.eq_dec j (Z.of_nat (S n))) as [-> | ?]; [lra|]. apply equal; [|lia].
      apply Rmult_le_reg_r with (1 := last). lra.
Qed.

(** Test the tail with the vector 1 / sqrt g_j. Its form is q - (t_0 + ... + t_(q-1)), where the t_j have the product
    1. *)
Lemma equal_thresholds_period_two r a h q mu :
  peak r a -> (a < h)%Z -> periodic_from r h q -> threshold r mu -> paper_threshold r mu -> periodic_from r h 2.
Proof.
  intros Ha Hh Hr (_ & M & <-%(supremum_unique (peak_supremum Ha)) & HE) Hstar. pose proof (proj1 Hr) as Hq.
  destruct (periodic_paper_threshold r a h q Ha Hh Hr) as (x & <-%(paper_threshold_unique _ _ _ Hstar) & root & _).
  pose proof (gap_product_pos Ha Hh (Z.to_nat q)) as HG.
  assert (Hmu : 0 < mu) by (destruct Hstar as [[? | <-] _]; [easy | rewrite pow_i in root by lia; lra]).
  destruct (extension_ok Hr) as [Hs tail]. set (s := extension r h q) in *.
  assert (gap : forall j, 0 < r a - s j) by (intros; apply (peak_gap Ha); generalize (Z.mod_pos_bound (j - h) q); lia).
  set (v j := / sqrt (r a - s j)).
  assert (Hv : has_period v q) by (split; [easy|]; intros; unfold v; now rewrite (proj2 Hs)).
  assert (v_pos : forall j, 0 < v j) by (intros; now apply Rinv_0_lt_compat, sqrt_lt_R0).
  assert (unit : forall j, r a - s j = / v j ^ 2)
    by (intros; unfold v; now rewrite pow_inv, Rinv_inv, pow2_sqrt by now apply Rlt_le).
  clearbody v. set (t j := mu * v (j + h)%Z * v (j + h + 1)%Z).
  assert (Ht : has_period t q) by (split; [easy|]; intros; unfold t; now rewrite !(Z.add_shuffle0 _ q), !(proj2 Hv)).
  destruct (means t (Z.to_nat (q - 1))) as (m & Hm & total & less & equal);
    [intros; unfold t; auto using Rmult_lt_0_compat|].
  replace (S (Z.to_nat (q - 1))) with (Z.to_nat q) in * by lia. rewrite Z2Nat.id in total, equal by lia.
  assert (one : product t (Z.to_nat q) = 1).
  { assert (partial : forall n, product t n * gap_product r (r a) h n = mu ^ n * v (h + Z.of_nat n)%Z / v h).
    { induction n as [|n IH]; cbn [product gap_product];
        [rewrite Z.add_0_r; simpl; field; now apply Rgt_not_eq, v_pos|].
      transitivity (product t n * gap_product r (r a) h n * t (Z.of_nat n) * (r a - r (h + Z.of_nat n)%Z)); [ring|].
      rewrite IH, (tail (h + _)%Z), unit by lia. unfold t. rewrite (Z.add_comm _ h).
      replace (h + Z.of_nat (S n))%Z with (h + Z.of_nat n + 1)%Z by lia. simpl. field. split; apply Rgt_not_eq, v_pos. }
    apply Rmult_eq_reg_r with (2 := Rgt_not_eq _ _ HG). rewrite partial, Z2Nat.id, (proj2 Hv), root by lia. field.
    apply Rgt_not_eq, v_pos. }
  assert (small : m <= 1).
  { assert (norm : 0 < sum (fun j => v j ^ 2) 0 (q - 1)).
    { apply Rlt_le_trans with (v 0%Z ^ 2); [now apply pow_lt|].
      apply (sum_term_le (fun j => v j ^ 2)); [auto using pow2_ge_0 | lia]. }
    generalize (periodic_quotient Hs (approaches_exactly _ _ _ tail) Hv HE (r a) norm).
    rewrite <- (sum_rotated _ q h (form_row_period mu (r a) Hs Hv)).
    rewrite (sum_ext (fun j => form_row _ _ _ _ _) (fun j => (- IZR j - - IZR (j + 1)) + -1 * t j)).
    2: { intros j _. unfold form_row, t. rewrite unit, plus_IZR. field. apply Rgt_not_eq, v_pos. }
    rewrite sum_plus, (sum_telescope (fun j => - IZR j)), sum_scal, total, plus_IZR by lia.
    generalize (IZR_le 0 (q - 1) ltac:(lia)). generalize (IZR (q - 1)). clear. intros. nra. }
  assert (all : forall j, t j = m).
  { intros j. rewrite (period_mod Ht). apply equal; [|generalize (Z.mod_pos_bound j q); lia].
    rewrite one, <- (pow1 (Z.to_nat q)). apply pow_incr. lra. }
  split; [easy|]. intros j Hj. rewrite !tail by lia.
  enough (E : v (j + 2)%Z = v j) by (generalize (unit j) (unit (j + 2)%Z); rewrite E; lra).
  generalize (all (j - h)%Z) (all (j + 1 - h)%Z). unfold t. rewrite !Z.sub_add, <- Z.add_assoc.
  change (1 + 1)%Z with 2%Z. intros.
  apply Rmult_eq_reg_l with (mu * v (j + 1)%Z); [lra | now apply Rgt_not_eq, Rmult_lt_0_compat].
Qed.

(** mu_c < mu* unless the tail's least period is 1 or 2. *)
Theorem periodic_thresholds r a h q mu_c mu_star :
  peak r a -> (a < h)%Z -> periodic_from r h q -> threshold r mu_c -> paper_threshold r mu_star ->
  mu_c <= mu_star /\ (mu_c = mu_star <-> periodic_from r h 2).
Proof.
  intros Ha Hh Hr Hc Hstar. pose proof (nearly_periodic_bounded r (eventually_periodic _ _ _ Hr)) as Hb.
  split; [now apply (threshold_le_paper r)|]. split.
  - intros <-. now apply (equal_thresholds_period_two r a h q mu_c).
  - intros (Hc' & Hstar' & _)%(period_two_thresholds r a h Ha Hh).
    now rewrite (threshold_unique r _ _ Hb Hc Hc'), (paper_threshold_unique r _ _ Hstar Hstar').
Qed.
