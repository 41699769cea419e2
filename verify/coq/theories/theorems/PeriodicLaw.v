(** The paper's threshold and the sum of (3.7) for an eventually periodic landscape. *)

From CrowKimura Require Export ClosedFormSpec Weights PeriodicTails.

Lemma terms_from_sum g h n : terms_from g h n = sum g h (h + Z.of_nat n - 1).
Proof. unfold sum. replace (Z.to_nat _) with n by lia. revert h. induction n; intros h; simpl; now rewrite ?IHn. Qed.

Lemma power_lt n x y : 0 <= x < y -> (0 < n)%nat -> x ^ n < y ^ n.
Proof.
  intros H Hn. destruct n as [|n]; [lia|]. simpl. generalize (pow_incr x y n ltac:(lra)) (pow_lt y n ltac:(lra)). nra.
Qed.

Lemma power_sides n x y :
  0 <= x -> 0 <= y -> (0 < n)%nat -> (x < y /\ x ^ n < y ^ n) \/ (x = y /\ x ^ n = y ^ n) \/ (y < x /\ y ^ n < x ^ n).
Proof. intros Hx Hy Hn. destruct (Rtotal_order x y) as [? | [-> | ?]]; auto 6 using power_lt. Qed.

Lemma root_exists G n : 0 <= G -> (0 < n)%nat -> exists x, 0 <= x /\ x ^ n = G.
Proof.
  intros HG Hn. destruct (IVT_cor (fun x => x ^ n - G) 0 (1 + G)) as (x & Hx & root); [| lra | | exists x; lra].
  - apply (continuity_minus (fun x => x ^ n)); [apply derivable_continuous, derivable_pow | now apply continuity_const].
  - rewrite pow_i by easy. generalize (Rle_pow (1 + G) 1 n ltac:(lra) Hn). simpl. nra.
Qed.

Lemma power_small rho eps : 0 <= rho < 1 -> 0 < eps -> exists n, forall k, (n <= k)%nat -> rho ^ k < eps.
Proof.
  intros Hrho Heps. destruct (pow_lt_1_zero rho ltac:(apply Rabs_def1; lra) eps Heps) as [n small].
  exists n. intros k Hk. now apply Rabs_def2, small.
Qed.

Lemma power_beats rho C eps : 0 <= rho < 1 -> 0 < eps -> exists n, forall k, (n <= k)%nat -> rho ^ k * C < eps.
Proof.
  intros Hrho Heps. destruct (Rle_lt_dec C 0).
  - exists O. intros k _. generalize (pow_le rho k (proj1 Hrho)). nra.
  - destruct (power_small rho (eps / C) Hrho) as [n small]; [now apply Rdiv_lt_0_compat|]. exists n. intros k Hk.
    replace eps with (eps / C * C) by (field; lra). auto using Rmult_lt_compat_r.
Qed.

Theorem paper_threshold_unique r x y : paper_threshold r x -> paper_threshold r y -> x = y.
Proof.
  enough (forall x y, paper_threshold r x -> paper_threshold r y -> x <= y) by auto using Rle_antisym.
  clear. intros x y [_ Hx] [H0 Hy]. apply Rnot_lt_le. intros H. apply (Hy ((x + y) / 2)), Hx; lra.
Qed.

(** mu* is the radius of the series, and the series diverges on it. *)
Definition sharp_radius r mu_star := 0 <= mu_star /\ forall mu, 0 < mu -> formulas_defined r mu <-> mu < mu_star.

Lemma sharp_radius_threshold r mu_star : sharp_radius r mu_star -> paper_threshold r mu_star.
Proof. intros [H0 H]. split; [easy|]. intros mu Hmu. rewrite (H mu Hmu). lra. Qed.

Lemma recurring_radius r : maximum_recurs r -> sharp_radius r 0.
Proof.
  intros H. split; [lra|]. intros mu Hmu. split; [|lra]. intros (a & _ & (Ha & _ & after) & _).
  destruct (H (a + 1)%Z) as (b & Hb & top). generalize (top a Ha) (after b ltac:(lia)). lra.
Qed.

Definition extension (r : Z -> R) (h q j : Z) := r (h + (j - h) mod q)%Z.

Lemma periodic_from_multiple {r h q} :
  periodic_from r h q -> forall k j, (0 <= k)%Z -> (h <= j)%Z -> r (j + k * q)%Z = r j.
Proof.
  intros [Hq H] k j Hk Hj. revert k Hk. apply natlike_ind; [f_equal; lia|].
  intros k Hk <-. rewrite <- (H (j + k * q)%Z) by nia. f_equal. lia.
Qed.

Lemma extension_ok {r h q} :
  periodic_from r h q -> has_period (extension r h q) q /\ forall j, (h <= j)%Z -> r j = extension r h q j.
Proof.
  intros H. pose proof (proj1 H) as Hq. unfold extension. split; [split; [easy|]|]; intros j.
  - rewrite <- (Z.mod_add (j - h) 1 q) by lia. do 3 f_equal. lia.
  - intros Hj. generalize (Z.div_mod (j - h) q) (Z.mod_pos_bound (j - h) q) (Z.div_pos (j - h) q). intros.
    rewrite <- (periodic_from_multiple H ((j - h) / q) (h + _)) by lia. f_equal. lia.
Qed.

Theorem eventually_periodic r h q : periodic_from r h q -> nearly_periodic r.
Proof. intros [? ?]%extension_ok. exists (extension r h q), q. eauto using approaches_exactly. Qed.

Section Periodic.
  Context {r : Z -> R} {a h q : Z} (Ha : peak r a) (Hh : (a < h)%Z) (Hr : periodic_from r h q).

  Lemma gap_product_pos n : 0 < gap_product r (r a) h n.
  Proof. induction n; simpl; [lra|]. apply Rmult_lt_0_compat, (peak_gap Ha); easy || lia. Qed.

  Context {mu : R} (Hmu : 0 < mu).
  Local Notation w := (weight r mu a).
  Local Notation factor := (period_factor r mu a h q).

  Lemma period_factor_pos : 0 < factor.
  Proof. apply Rdiv_lt_0_compat; [now apply pow_lt | apply gap_product_pos]. Qed.

  Lemma weight_period j : (h - 1 <= j)%Z -> w (j + q) = factor * w j.
  Proof.
    pose proof (proj1 Hr) as Hq. intros Hj. apply (upward (fun j => w (j + q) = factor * w j) (h - 1) j); [| |lia].
    - rewrite <- (Z2Nat.id q) at 1 by lia. unfold period_factor. induction (Z.to_nat q) as [|n IH].
      + rewrite Z.add_0_r. simpl. field.
      + replace (h - 1 + Z.of_nat (S n))%Z with (h - 1 + Z.of_nat n + 1)%Z by lia. rewrite weight_next, IH by lia.
        replace (h - 1 + Z.of_nat n + 1)%Z with (h + Z.of_nat n)%Z by lia. simpl. field.
        generalize (gap_product_pos n) (peak_gap Ha (h + Z.of_nat n) ltac:(lia)). lra.
    - intros i Hi IH. rewrite Z.add_shuffle0, !weight_next, IH, Z.add_shuffle0, (proj2 Hr) by lia. ring.
  Qed.

  Lemma weight_periods k j : (h - 1 <= j)%Z -> w (j + Z.of_nat k * q) = factor ^ k * w j.
  Proof.
    pose proof (proj1 Hr). intros Hj. induction k as [|k IH]; [rewrite Z.add_0_r; simpl; ring|].
    replace (j + Z.of_nat (S k) * q)%Z with (j + Z.of_nat k * q + q)%Z by lia. rewrite weight_period, IH by nia. simpl.
    ring.
  Qed.

  Local Notation upto k := (sum w 0 (h - 1 + Z.of_nat k * q)).
  Local Notation block := (sum w h (h + q - 1)).

  Lemma upto_next k : upto (S k) = upto k + factor ^ k * block.
  Proof.
    pose proof (proj1 Hr). pose proof (proj1 Ha). rewrite (sum_split w 0 (h - 1 + Z.of_nat k * q)) by nia. f_equal.
    rewrite <- sum_scal, <- (sum_ext _ _ h (h + q - 1) (fun j Hj => weight_periods k j ltac:(lia))), sum_translate.
    f_equal; lia.
  Qed.

  Lemma block_pos : 0 < block.
  Proof.
    pose proof (proj1 Hr). apply Rlt_le_trans with (w h); [apply weight_positive; easy || lia|].
    apply sum_term_le; [intros; now apply weight_nonneg | lia].
  Qed.

  Lemma periodic_sum : factor < 1 -> total_weight r mu a (sum w 0 (h - 1) + block / (1 - factor)).
  Proof.
    intros small. pose proof (proj1 Hr). pose proof (proj1 Ha). pose proof period_factor_pos.
    assert (rest : forall k, upto k + factor ^ k * (block / (1 - factor)) = sum w 0 (h - 1) + block / (1 - factor)).
    { induction k as [|k IH]; [rewrite Z.add_0_r; simpl; ring|]. rewrite upto_next, <- IH. simpl. field. lra. }
    assert (0 < block / (1 - factor)) by (apply Rdiv_lt_0_compat; [apply block_pos | lra]).
    apply (total_weight_supremum Hmu Ha). split.
    - intros x (j & Hj & ->). rewrite <- (rest (Z.to_nat j)).
      generalize (partial_weight_le Hmu Ha j (h - 1 + Z.of_nat (Z.to_nat j) * q) ltac:(nia)).
      generalize (Rmult_lt_0_compat _ (block / (1 - factor)) (pow_lt factor (Z.to_nat j) period_factor_pos)). lra.
    - intros b Hb. apply le_by_margin. intros eps Heps.
      destruct (power_beats factor (block / (1 - factor)) eps ltac:(lra) Heps) as [k near]. rewrite <- (rest k).
      apply Rplus_le_compat; [|now apply Rlt_le, near]. apply Hb. eexists. split; [|reflexivity]. nia.
  Qed.

  Lemma periodic_defined : formulas_defined r mu <-> factor < 1.
  Proof.
    rewrite (formulas_defined_at Ha). split; [|eauto using periodic_sum]. intros [mass H]. apply Rnot_le_lt.
    intros large.
    pose proof (proj1 Hr). pose proof (proj1 Ha). pose proof block_pos as Hblock.
    assert (grows : forall k, IZR (Z.of_nat k) * block <= upto k).
    { induction k as [|k IH]; [rewrite Rmult_0_l; apply sum_nonneg; intros; now apply weight_nonneg|].
      rewrite upto_next, Nat2Z.inj_succ, succ_IZR.
      generalize (Rmult_le_compat_r _ _ _ (Rlt_le _ _ Hblock) (pow_R1_Rle _ k large)). lra. }
    destruct (whole_above (mass / block)) as [k Hk%(Rmult_lt_compat_r _ _ _ Hblock)].
    replace (mass / block * block) with mass in Hk by (field; lra).
    generalize (grows k) (total_weight_ge Hmu Ha H (h - 1 + Z.of_nat k * q) ltac:(nia)). lra.
  Qed.
End Periodic.

(** mu* is the geometric mean of the gaps over one period, and the series of (3.7) converges exactly for mu < mu*. *)
Theorem periodic_paper_threshold r a h q :
  peak r a -> (a < h)%Z -> periodic_from r h q ->
  exists mu_star, paper_threshold r mu_star /\ mu_star ^ Z.to_nat q = gap_product r (r a) h (Z.to_nat q) /\
    forall mu, 0 < mu -> formulas_defined r mu <-> mu < mu_star.
Proof.
  intros Ha Hh Hr. pose proof (proj1 Hr). pose proof (gap_product_pos Ha Hh (Z.to_nat q)) as HG.
  destruct (root_exists _ (Z.to_nat q) (Rlt_le _ _ HG)) as (x & Hx & root); [lia|]. exists x.
  enough (sharp_radius r x) as sharp by (split; [now apply sharp_radius_threshold | split; [easy | apply sharp]]).
  split; [easy|]. intros mu Hmu. rewrite (periodic_defined Ha Hh Hr Hmu).
  assert (E : mu ^ Z.to_nat q = period_factor r mu a h q * x ^ Z.to_nat q)
    by (unfold period_factor; rewrite root; field; lra).
  rewrite <- root in HG. destruct (power_sides (Z.to_nat q) mu x) as [[] | [[] | []]]; try lia; try lra; split; nra.
Qed.

(** Each period multiplies the weights by one factor. So their generating function is rational, and they sum as a
    geometric series. *)
Theorem periodic_law r mu a h q :
  peak r a -> (a < h)%Z -> periodic_from r h q -> 0 < mu ->
  let w := weight r mu a in
  let factor := period_factor r mu a h q in
  (forall j, (h - 1 <= j)%Z -> w (j + q)%Z = factor * w j) /\
  (factor < 1 -> total_weight r mu a (terms_from w 0 (Z.to_nat h) + terms_from w h (Z.to_nat q) / (1 - factor))).
Proof.
  intros Ha Hh Hr Hmu. pose proof (proj1 Hr). pose proof (proj1 Ha). split; [now apply weight_period|].
  cbv zeta. rewrite !terms_from_sum, !Z2Nat.id by lia. now apply periodic_sum.
Qed.
