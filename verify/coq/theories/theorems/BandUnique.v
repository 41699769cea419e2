(** Corollary 9 for a unique maximum: the constant in closed form, and a bracket of width O(1 / N0). *)

From CrowKimura Require Export BandRate.

Lemma bounded_over (g : Z -> R) a b : exists C, 0 < C /\ forall j, (a <= j <= b)%Z -> g j <= C.
Proof.
  induction a as [a Hb | a Hb (C & pos & H)] using (range_ind b); [exists 1; split; [lra | lia]|].
  exists (Rmax C (g a)). generalize (Rmax_l C (g a)), (Rmax_r C (g a)). split; [lra|]. intros j Hj.
  destruct (Z.eq_dec j a) as [-> |]; [easy | generalize (H j ltac:(lia)); lra].
Qed.

Lemma le_mul_of_div x y z : 0 < z -> x / z <= y -> x <= y * z.
Proof. intros Hz H. replace x with (x / z * z) by (field; lra). apply Rmult_le_compat_r; lra. Qed.

Section Unique.
  Variables (r : Z -> R) (mu : R) (a : Z).
  Hypotheses (Hmu : 0 < mu) (Ha : (0 <= a)%Z) (alone : forall j, (0 <= j)%Z -> j <> a -> r j < r a).
  Local Notation s := (Setting r mu a 1).
  Local Notation g := (gap s).
  Local Notation c j := (mu ^ 2 * IZR (j + 1)).
  Local Notation top := (gamma_diagonal s a).

  Lemma no_gap : g a = 0.
  Proof. exact (gap_peak s). Qed.

  Lemma gap_pos j : (0 <= j)%Z -> j <> a -> 0 < g j.
  Proof. intros. apply Rlt_Rminus. auto. Qed.

  Lemma c_pos j : (0 <= j)%Z -> 0 < c j.
  Proof. intros. apply Rmult_lt_0_compat; [now apply pow_lt | apply IZR_lt; lia]. Qed.

  Lemma only_peak j : (0 <= j)%Z -> fittest s j = (j =? a)%Z.
  Proof.
    intros Hj. generalize (gap_pos j Hj). case Z.eqb_spec; [intros -> _ | intros E H; specialize (H E)];
      case fittest_spec; (easy || lra || now rewrite no_gap).
  Qed.

  Lemma unique_peaked : peaked s.
  Proof.
    do 2 (split; [easy|]). split; [now left|]. intros j Hj. unfold ties, iota. rewrite !only_peak by lia.
    cbn [peak_of root_of]. split; [|split; [intros; apply gap_pos; lia | compare_classes]].
    destruct (Z.eq_dec j a) as [-> |]; [rewrite no_gap; lra | auto using Rlt_le, gap_pos].
  Qed.

  (** The entry (a, a) of Gamma has a part from either neighbour. *)
  Let left_part := c (a - 1) / g (a - 1).
  Let right_part := c a / g (a + 1).

  Lemma parts : top = left_part + right_part /\ 0 <= left_part /\ 0 < right_part /\ (a = 0%Z -> left_part = 0).
  Proof.
    unfold left_part, right_part. split; [unfold gamma_diagonal; rewrite Z.sub_add; simpl; lra|].
    split; [|split; [apply Rdiv_lt_0_compat; [apply c_pos | apply gap_pos]; lia | intros ->; simpl; lra]].
    destruct (Z.eq_dec a 0) as [E |]; [rewrite E at 1; simpl; lra|].
    apply Rlt_le, Rdiv_lt_0_compat; [apply c_pos | apply gap_pos]; lia.
  Qed.

  (** Both tests pass with a relative error h = C / N0, once C is large enough for the finitely many other classes. *)
  Variables (N0 : Z) (C : R).
  Local Notation h := (C / IZR N0).
  Hypotheses (HN : 0 < IZR N0) (HC : 0 < C) (small : h <= 1 / 2).
  Let h_pos : 0 < h := Rdiv_lt_0_compat _ _ HC HN.

  Lemma over_length x y : x <= C * y -> x * / IZR N0 <= h * y.
  Proof. intros H. generalize (Rmult_le_compat_r _ _ _ (Rlt_le _ _ (Rinv_0_lt_compat _ HN)) H). lra. Qed.

  Lemma unique_above n last :
    (a + 1 < n)%Z -> 0 < last ->
    (forall j, (0 <= j <= n)%Z -> 2 * c j / (g j * if (j + 1 =? n)%Z then last else g (j + 1)) <= C) ->
    exists e, e n = last /\ passes_above s N0 (top / (1 - h) + h) n e.
  Proof.
    intros Hn Hlast large. destruct parts as (-> & Hleft & _). remember h as x eqn:Ex in |- *.
    assert (Hx : 0 < x <= 1 / 2) by (rewrite Ex; lra).
    set (e j := if (j =? n)%Z then last else if (j <? a)%Z then x * g j
                else if (j =? a)%Z then left_part / (1 - x) + x else (1 - x) * g j).
    assert (pos : forall j, (0 <= j)%Z -> 0 < e j).
    { intros j Hj. unfold e. compare_classes; try (apply Rmult_lt_0_compat, gap_pos); try (easy || lia || lra).
      generalize (le_div_of_mul 0 left_part (1 - x)). lra. }
    exists e. split; [unfold e; now rewrite Z.eqb_refl|]. intros j Hj. split; [now apply pos|].
    unfold least_diagonal. rewrite only_peak by easy. case Z.eqb_spec; [intros -> | intros other].
    { unfold most_coupling, ties, iota, e, right_part. rewrite !only_peak by lia. compare_classes.
      pose proof (gap_pos (a + 1) ltac:(lia) ltac:(lia)). right. simpl. field. lra. }
    enough (most_coupling s N0 j <= (g j - e j) * e (j + 1)%Z) as ?%div_le_of_mul; [lra | apply pos; lia |].
    pose proof (gap_pos j (proj1 Hj) other) as Hg. unfold most_coupling, ties, iota. rewrite !only_peak by lia.
    rewrite (proj2 (Z.eqb_neq j a) other). case Z.eqb_spec; intros next; cbn [Nat.add Nat.eqb Nat.sub root_of mu_of].
    - unfold e, left_part. replace (a - 1)%Z with j by lia. compare_classes.
      replace (_ * (_ + x)) with (c j + (1 - x) * g j * x) by (field; lra).
      assert (0 < (1 - x) * g j * x) by (repeat apply Rmult_lt_0_compat; lra). lra.
    - apply Rle_trans with (1 := Rmin_l _ _). specialize (large j ltac:(lia)).
      set (q := if (j + 1 =? n)%Z then _ else _) in large.
      assert (Hq : 0 < g j * q) by (apply Rmult_lt_0_compat; [|unfold q; compare_classes; [|apply gap_pos; lia]]; easy).
      apply (le_mul_of_div _ _ _ Hq), over_length in large. rewrite <- Ex in large.
      assert (room : 0 <= x * (g j * q) * (1 / 2 - x)) by (apply Rmult_le_pos; [apply Rmult_le_pos|]; lra).
      generalize (Rmult_lt_0_compat _ _ (proj1 Hx) Hq). revert large room. unfold e, q, root. cbn [Nat.eqb].
      compare_classes; lra.
  Qed.

  Lemma unique_below :
    IZR a <= C -> (forall j, (0 <= j <= a + 1)%Z -> top / g j <= C) -> passes_below s N0 ((1 - h) ^ 2 * top).
  Proof.
    intros HaC large. destruct parts as (Etop & Hleft & Hright & edge). remember h as x eqn:Ex in |- *.
    assert (Hx : 0 < x <= 1 / 2) by (rewrite Ex; lra). set (k := (1 - x) ^ 2 * top).
    assert (diagonal : forall j, (0 <= j <= a + 1)%Z -> j <> a -> most_diagonal s N0 k j <= g j / (1 - x)).
    { intros j Hj other. pose proof (gap_pos j (proj1 Hj) other) as Hg. unfold most_diagonal. rewrite only_peak by easy.
      compare_classes. assert (k <= top) by (rewrite <- (Rmult_1_l top); apply Rmult_le_compat_r; nra).
      generalize (over_length k (g j) ltac:(generalize (le_mul_of_div _ _ _ Hg (large j Hj)); lra)). rewrite <- Ex.
      enough ((1 + x) * g j <= g j / (1 - x)) by (unfold root; simpl; lra).
      apply le_div_of_mul; [lra|]. generalize (Rmult_le_pos _ _ (pow2_ge_0 x) (Rlt_le _ _ Hg)). lra. }
    assert (coupling : forall j, (0 <= j <= a)%Z ->
                       (if (a <=? j + 1)%Z then (1 - x) * c j else 0) <= least_coupling s N0 j).
    { intros j Hj. assert (H : 1 - x <= Rmax 0 (1 - IZR j / IZR N0)).
      { apply Rle_trans with (2 := Rmax_r _ _). rewrite Ex.
        generalize (over_length (IZR j) 1 ltac:(generalize (IZR_le _ _ (proj2 Hj)); lra)). lra. }
      apply (Rmult_le_compat_l _ _ _ (Rlt_le _ _ (c_pos j (proj1 Hj)))) in H.
      unfold least_coupling, forward_rate, ties, iota. rewrite !only_peak by lia.
      compare_classes; cbn [Nat.add Nat.eqb root_of mu_of]; lra. }
    assert (at_peak : most_diagonal s N0 k a = k) by (unfold most_diagonal; now rewrite only_peak, Z.eqb_refl).
    exists (fun j => if (j <? a)%Z then g j / (1 - x) else if (j =? a)%Z then (1 - x) ^ 2 * right_part else 0).
    cbn [peak_of]. split; [|split; [|exists (a + 1)%Z; split; [lia | compare_classes; lra]]].
    - compare_classes; [|apply diagonal; lia]. replace 0%Z with a. rewrite at_peak.
      unfold k. rewrite Etop, edge by lia. lra.
    - intros j Hj pos. generalize (Rmult_le_compat_r _ _ _ (Rlt_le _ _ (Rinv_0_lt_compat _ pos)) (coupling j Hj)).
      clear pos. assert (j + 1 < a \/ j + 1 = a \/ j = a)%Z as [? | [? | ?]] by lia; compare_classes.
      + generalize (diagonal (j + 1)%Z ltac:(lia) ltac:(lia)). lra.
      + replace (j + 1)%Z with a at 2 by lia. rewrite at_peak. unfold k. rewrite Etop.
        replace ((1 - x) * c j * _) with ((1 - x) ^ 2 * left_part); [lra|].
        unfold left_part. replace (a - 1)%Z with j by lia. pose proof (gap_pos j ltac:(lia) ltac:(lia)). field. lra.
      + replace ((1 - x) * c j * _) with (g (j + 1) / (1 - x));
          [generalize (diagonal (j + 1)%Z ltac:(lia) ltac:(lia)); lra|].
        unfold right_part. replace j with a by lia.
        generalize (gap_pos (a + 1) ltac:(lia) ltac:(lia)), (IZR_lt 0 (a + 1) ltac:(lia)). intros. field. lra.
  Qed.
End Unique.

(** N (lambda - (r a - mu)) tends to the entry (a, a) of Gamma. *)
Theorem unique_peak_rate r mu a mu_c :
  bounded_landscape r -> (0 <= a)%Z -> (forall j, (0 <= j)%Z -> j <> a -> r j < r a) ->
  threshold r mu_c -> 0 < mu < mu_c ->
  tends every_length (fixed_landscape r mu) (fun N lambda _ => IZR N * (lambda - (r a - mu)))
        (mu ^ 2 * (IZR (a + 1) / (r a - r (a + 1)%Z) + IZR a / (r a - r (a - 1)%Z))).
Proof.
  intros bounded Ha alone Hc [Hmu less]. pose proof (unique_peaked r mu a Hmu Ha alone) as Hs.
  destruct (corollary_9 _ mu_c Hs ltac:(easy) bounded Hc less) as (kappa & _ & top & _ & H).
  pose proof (gamma_top_alone Hs ltac:(simpl; intros j Hj; apply gap_pos; (easy || lia))) as top'.
  rewrite (Rle_antisym _ _ (proj2 top _ (proj1 top')) (proj2 top' _ (proj1 top))) in H. exact H.
Qed.

(** Theorem 8 applies with a bracket that holds that entry and has a width of at most C / N0. *)
Theorem unique_peak_bracket r mu a mu_c :
  bounded_landscape r -> (0 <= a)%Z -> (forall j, (0 <= j)%Z -> j <> a -> r j < r a) ->
  threshold r mu_c -> 0 < mu < mu_c ->
  let s := Setting r mu a 1 in
  exists C N1, forall N0, (N1 <= N0)%Z ->
  exists w, band_hypotheses s N0 w /\ low w <= gamma_diagonal s a <= high w /\ high w - low w <= C / IZR N0.
Proof.
  intros bounded Ha alone Hc [Hmu less] s. pose proof (unique_peaked r mu a Hmu Ha alone) as Hs.
  destruct (closes_below_threshold _ _ Hs bounded Hc less) as (n & eta & y & Hn & Hy & N1 & closure).
  cbn [peak_of] in Hn. set (top := gamma_diagonal s a).
  assert (pos : 0 < top) by (generalize (parts r mu a Hmu Ha alone); unfold top, s; lra).
  set (first j := 2 * (mu ^ 2 * IZR (j + 1)) / (gap s j * if (j + 1 =? n)%Z then y n else gap s (j + 1))).
  destruct (bounded_over (fun j => Rmax (first j) (Rmax (IZR a) (top / gap s j))) 0 n) as (C & HC & large).
  destruct (root_small 1 C (1 / 2) ltac:(lra)) as [N2 small].
  exists (C * (4 * top + 1)), (Z.max (Z.max N1 N2) (a + 1)). intros N0 HN.
  destruct (small N0 ltac:(lia)) as [_ Hh%Rlt_le]. change (C / IZR N0 <= 1 / 2) in Hh.
  assert (N_pos : 0 < IZR N0) by (apply IZR_lt; lia). pose proof (Rdiv_lt_0_compat _ _ HC N_pos) as h_pos.
  destruct (unique_above r mu a Hmu Ha alone N0 C N_pos HC Hh n (y n) Hn Hy) as (e & meet & above).
  { intros j Hj%large. exact (Rle_trans _ _ _ (Rmax_l _ _) Hj). }
  assert (under : passes_below s N0 ((1 - C / IZR N0) ^ 2 * top)).
  { apply unique_below; try easy; [|intros j Hj].
    - exact (Rle_trans _ _ _ (Rle_trans _ _ _ (Rmax_l _ _) (Rmax_r _ _)) (large 0%Z ltac:(lia))).
    - exact (Rle_trans _ _ _ (Rle_trans _ _ _ (Rmax_r _ _) (Rmax_r _ _)) (large j ltac:(lia))). }
  replace (C * _ / _) with (C / IZR N0 * (4 * top + 1)) by lra. set (h := C / IZR N0) in *.
  exists (Witness ((1 - h) ^ 2 * top) (top / (1 - h) + h) n n eta eta y e). cbn [low high]. clearbody h. split.
  - split; cbn [s peak_of low high start window margin least_pivot tail_pivot right_pivot];
      [easy | lia | apply closure; lia | easy | easy | split; [apply Rmult_lt_0_compat; [apply pow_lt|]; lra | easy]].
  - pose proof (Rmult_lt_0_compat _ _ h_pos pos) as product.
    generalize (Rmult_le_compat_l _ _ _ (Rlt_le _ _ product) Hh), (Rmult_lt_0_compat _ _ product h_pos). intros.
    assert (top <= top / (1 - h) <= (1 + 2 * h) * top) by (split; [apply le_div_of_mul | apply div_le_of_mul]; lra).
    lra.
Qed.
