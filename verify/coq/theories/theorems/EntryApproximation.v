(** The error of the paper's approximation of b^(2k), in which C(2 n, n) / 4^n becomes 1 / sqrt (pi n). *)

From CrowKimura Require Import CentralEntries WallisIntegrals.

Local Notation share n := (central_share (Z.to_nat n)).
Local Notation inverse_root n := (/ sqrt (IZR n)).

Lemma inverse_root_spec n : (1 <= n)%Z -> 0 < inverse_root n <= 1 /\ IZR n = / inverse_root n ^ 2.
Proof.
  intros H%IZR_le. rewrite pow_inv, Rinv_inv, pow2_sqrt by lra. apply sqrt_le_1_alt in H. rewrite sqrt_1 in H.
  repeat split; [apply Rinv_0_lt_compat | rewrite <- Rinv_1; apply Rinv_le_contravar]; lra.
Qed.

Lemma share_near n :
  (1 <= n)%Z -> exists g, 1 - inverse_root n ^ 2 / 4 <= g <= 1 /\ share n = g * inverse_root n / sqrt PI.
Proof.
  intros Hn. generalize (wallis_inequalities (Z.to_nat n)). rewrite INR_IZR_INZ, Z2Nat.id by lia.
  destruct (inverse_root_spec n Hn) as [Ha square]. set (a := inverse_root n) in *. rewrite square. clearbody a.
  pose proof (sqrt_lt_R0 _ PI_RGT_0). rewrite <- (sqrt_sqrt PI (Rlt_le _ _ PI_RGT_0)) at 1 2.
  set (g := share n * sqrt PI / a).
  assert (Hg : 0 < g) by (apply Rdiv_lt_0_compat; [apply Rmult_lt_0_compat; [apply share_pos|]|]; lra).
  replace (_ * / a ^ 2 * _) with (g * g) by (unfold g; field; lra).
  replace (_ * (_ + / 2) * _) with (g * g * (1 + 2 * (a ^ 2 / 4))) by (unfold g; field; lra).
  intros bounds. exists g. split; [|unfold g; field; lra]. assert (Ht : 0 < a ^ 2 / 4 <= 1) by (clear - Ha; nra).
  revert Hg Ht bounds. generalize g (a ^ 2 / 4). clear. intros g t Hg Ht [upper lower]. split; [|nra].
  apply Rsqr_incr_0_var; [|lra]. apply Rmult_le_reg_r with (1 + 2 * t); [lra|].
  assert (0 <= t * t * (3 - 2 * t)) by (repeat apply Rmult_le_pos; lra). unfold Rsqr. lra.
Qed.

Lemma weight_error l m :
  (1 <= l)%Z -> (1 <= m)%Z ->
  0 <= / PI / sqrt (IZR l * IZR m) - share l * share m <=
  (inverse_root l ^ 3 + inverse_root m ^ 3) / (2 * PI * sqrt (IZR (l + m))).
Proof.
  intros Hl Hm. destruct (share_near l Hl) as (g & Hg & ->), (share_near m Hm) as (h & Hh & ->).
  destruct (inverse_root_spec l Hl) as [Ha square_a], (inverse_root_spec m Hm) as [Hb square_b].
  unfold Rdiv at 1 4. rewrite sqrt_mult, Rinv_mult by (apply IZR_le; lia).
  set (a := inverse_root l) in *. set (b := inverse_root m) in *. clearbody a b.
  assert (Hs : 0 < sqrt (IZR (l + m))) by (apply sqrt_lt_R0, IZR_lt; lia).
  assert (root : a * b * sqrt (IZR (l + m)) <= a + b).
  { apply Rsqr_incr_0_var; [|lra]. rewrite Rsqr_mult, Rsqr_sqrt, plus_IZR, square_a, square_b by (apply IZR_le; lia).
    unfold Rsqr. replace (_ * (/ _ + _)) with (a * a + b * b) by (field; lra). clear - Ha Hb. nra. }
  set (s := sqrt (IZR (l + m))) in *. pose proof PI_RGT_0 as pi.
  assert (gap : 0 <= 1 - g * h <= (a ^ 2 + b ^ 2) / 4).
  { assert (0 <= g /\ 0 <= h) by (clear - Ha Hb Hg Hh; nra).
    assert (0 <= (1 - g) * (1 - h) /\ 0 <= g * (1 - h)) by (split; apply Rmult_le_pos; lra). lra. }
  replace (_ - _) with (2 * (a * b * s * (1 - g * h)) / (2 * PI * s)).
  2: { pose proof (sqrt_lt_R0 _ pi). rewrite <- (sqrt_sqrt PI (Rlt_le _ _ pi)) at 1 2. field. lra. }
  assert (0 < / (2 * PI * s)) by (apply Rinv_0_lt_compat; repeat (lra || apply Rmult_lt_0_compat)).
  assert (0 <= a * b * s) by (repeat apply Rmult_le_pos; lra).
  split; [apply Rmult_le_pos; [apply Rmult_le_pos; [|apply Rmult_le_pos]|]; lra | apply Rmult_le_compat_r; [lra|]].
  assert (a * b * s * (1 - g * h) <= (a + b) * ((a ^ 2 + b ^ 2) / 4)) by (apply Rmult_le_compat; lra).
  assert (0 <= (a + b) * (a - b)²) by (apply Rmult_le_pos, Rle_0_sqr; lra). unfold Rsqr in *. lra.
Qed.

Lemma zeta_bound n : sum (fun l => inverse_root l ^ 3) 1 n <= 3.
Proof.
  destruct (Z_lt_le_dec n 1) as [|Hn]; [rewrite sum_empty by easy; lra|].
  enough (sum (fun l => inverse_root l ^ 3) 1 n <= 3 - 2 * inverse_root n)
    by (generalize (inverse_root_spec n Hn); lra).
  pattern n. apply (upward _ 1 n); [rewrite sum_one, sqrt_1; lra | |lia]. intros k Hk IH.
  rewrite sum_last, Z.add_simpl_r by lia.
  destruct (inverse_root_spec k) as [Ha square_a], (inverse_root_spec (k + 1)) as [Hb square_b]; try lia.
  set (a := inverse_root k) in *. set (b := inverse_root (k + 1)) in *. enough (b ^ 3 <= 2 * (a - b)) by lra.
  assert (step : a ^ 2 * b ^ 2 * (IZR (k + 1) - IZR k) = a ^ 2 - b ^ 2) by (rewrite square_a, square_b; field; lra).
  rewrite plus_IZR in step. clearbody a b. clear - Ha Hb step.
  assert (b <= a) by (apply Rsqr_incr_0_var; [generalize (Rle_0_sqr (a * b)); unfold Rsqr|]; lra).
  apply Rmult_le_reg_r with (a + b); [lra|].
  assert (0 <= b * b * (a - b) * (2 * a + b)) by (repeat apply Rmult_le_pos; lra). lra.
Qed.

Theorem entry_approximation A k :
  (1 <= A)%Z ->
  let inner l :=
    if ((0 <? l) && (l <? A))%Z%bool then (1 - 2 * IZR l / IZR A) ^ (2 * k) / sqrt (IZR l * IZR (A - l)) else 0 in
  Rabs (central_entry A (2 * k) - (2 / 2 ^ Z.to_nat (2 * A) * choose (2 * A) A + / PI * sum_to A inner))
    <= 2 / sqrt (IZR A).
Proof.
  intros HA inner. assert (A_pos : 0 < IZR A) by (apply IZR_lt; lia). pose proof (sqrt_lt_R0 _ A_pos).
  assert (pi : 2 <= PI) by (generalize (wallis_inequalities 0); rewrite share_first; simpl; lra).
  set (error l := (/ PI / sqrt (IZR l * IZR (A - l)) - share l * share (A - l)) * (1 - 2 * IZR l / IZR A) ^ (2 * k)).
  rewrite Rabs_minus_sym. replace (_ - _) with (sum error 1 (A - 1)).
  - assert (bounds : forall l, (1 <= l <= A - 1)%Z ->
      0 <= error l <= / (2 * PI * sqrt (IZR A)) * (inverse_root l ^ 3 + inverse_root (A - l) ^ 3)).
    { intros l Hl. generalize (weight_error l (A - l) ltac:(lia) ltac:(lia)). rewrite Zplus_minus. unfold error.
      generalize (eigenvalue_size A HA l ltac:(lia)). unfold eigenvalue. generalize (1 - 2 * IZR l / IZR A).
      intros x Hx.
      assert (range : 0 <= x ^ (2 * k) <= 1).
      { rewrite pow_mult, <- (pow1 k) at 1. rewrite pow_mult. split; [apply pow_le | apply pow_incr]; clear - Hx; nra. }
      rewrite (Rmult_comm (/ (2 * _ * _))).
      fold (Rdiv (inverse_root l ^ 3 + inverse_root (A - l) ^ 3) (2 * PI * sqrt (IZR A))).
      intros [lower upper]. split; [now apply Rmult_le_pos|]. rewrite <- Rmult_1_r. now apply Rmult_le_compat. }
    rewrite Rabs_pos_eq by apply sum_nonneg, bounds. eapply Rle_trans; [apply sum_le, bounds|].
    rewrite sum_scal, sum_plus, (sum_mirror (fun l => inverse_root l ^ 3)). replace (A - (A - 1))%Z with 1%Z by lia.
    apply Rmult_le_reg_l with (2 * PI * sqrt (IZR A)); [repeat (lra || apply Rmult_lt_0_compat)|].
    generalize (zeta_bound (A - 1)). generalize (sum (fun l => inverse_root l ^ 3) 1 (A - 1)). intros.
    field_simplify; lra.
  - rewrite entry_by_sum, !sum_to_sum, !(sum_first _ 0 A), !(sum_last _ (0 + 1) A) by lia.
    pose proof (pow_lt 2 (Z.to_nat (2 * A)) Rlt_0_2).
    rewrite (sum_linear (/ PI) (- / 2 ^ Z.to_nat (2 * A)) error inner
      (fun l => choose (2 * l) l * choose (2 * (A - l)) (A - l) * (1 - 2 * IZR l / IZR A) ^ (2 * k))).
    + unfold inner at 2 4. rewrite !Z.ltb_irrefl, Bool.andb_false_r, Z.sub_diag, Z.sub_0_r, binomial_first by lia.
      replace (1 - 2 * 0 / IZR A) with 1 by lra. replace (1 - 2 * IZR A / IZR A) with (-1) by (field; lra).
      rewrite pow1, pow_1_even. cbn [andb]. change (0 + 1)%Z with 1%Z. field. lra.
    + intros l Hl. unfold error, inner, central_share. compare_classes. cbn [andb]. rewrite !Z2Nat.id by lia.
      replace (Z.to_nat (2 * A)) with (2 * (Z.to_nat l + Z.to_nat (A - l)))%nat by lia.
      rewrite (pow_mult 2), (pow_add (2 ^ 2)), Rinv_mult. replace (2 ^ 2) with 4 by ring. unfold Rdiv. ring.
Qed.
