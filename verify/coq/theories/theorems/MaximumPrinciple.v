(** The maximum principle (1.4), with h = r - g.

    The symmetric matrix has the row sums h(i/N) + O(1/sqrt N), which bound lambda from above. For the lower bound,
    the inflow from below gains at least h(i/N) - lambda at class i, and cannot pass mu. *)

From CrowKimura Require Export Continuum.
From CrowKimura Require Import LargeN Comparison Completeness.

Lemma net_fitness_continuous r mu : 0 < mu -> continuous_on_unit r -> continuous_on_unit (net_fitness r mu).
Proof.
  intros Hmu Hr x eps Hx Heps. destruct (Hr x (eps / 2) Hx) as (d1 & Hd1 & near_r); [lra|].
  set (g y := mu * (1 - 2 * sqrt (y * (1 - y)))). assert (Hg : continuity_pt g x) by (unfold g; reg; nra).
  destruct (Hg (eps / 2)) as (d2 & Hd2 & near_g); [lra|]. exists (Rmin d1 d2). split; [now apply Rmin_pos|].
  intros y Hy [H1 H2]%Rmin_Rgt_l. change (Rabs (r y - g y - (r x - g x)) < eps).
  destruct (Req_dec x y) as [-> | other]; [split_Rabs; lra|].
  generalize (near_r y Hy H1) (near_g y (conj (conj I other) H2)). simpl. unfold R_dist. clear. split_Rabs; lra.
Qed.

Lemma supremum_exists h : continuous_on_unit h -> exists M, supremum_on_unit h M.
Proof.
  intros Hh. assert (exists n, forall x, 0 <= x <= 1 -> h x <= IZR n) as [n bounded].
  { apply markov; [intros n; do 2 (apply forall_stable; intro); apply le_stable|]. intros none.
    apply (local_to_global (fun a b => exists B, forall x, 0 <= x <= 1 -> a <= x <= b -> h x <= B) 0 1); [lra | | |].
    - intros a b c [A HA] [B HB]. exists (Rmax A B). intros x Hx Hac. apply Rmax_Rle.
      destruct (Rle_dec x b); [left; apply HA | right; apply HB]; lra.
    - intros c Hc. destruct (Hh c 1 Hc Rlt_0_1) as (delta & Hdelta & near). exists delta. split; [easy|].
      intros y _ ?%Rabs_def2. split; exists (h c + 1); intros x Hx between;
        generalize (Rabs_def2 _ _ (near x Hx ltac:(apply Rabs_def1; lra))); lra.
    - intros [B HB]. destruct (whole_above B) as [n Hn]. apply none. exists (Z.of_nat n). intros x Hx.
      generalize (HB x Hx Hx). lra. }
  destruct (completeness (fun y => exists x, 0 <= x <= 1 /\ y = h x)) as [M HM]; [| |now exists M].
  - exists (IZR n). intros y (x & Hx & ->). auto.
  - exists (h 0), 0. lra.
Qed.

Lemma position_range N i : (1 <= N)%Z -> (0 <= i <= N)%Z -> 0 <= IZR i / IZR N <= 1.
Proof.
  intros HN%IZR_le [low%IZR_le high%IZR_le]. assert (IZR i / IZR N * IZR N = IZR i) by (field; lra). nra.
Qed.

Section FiniteN.
  Context {N : Z} {r : R -> R} {mu lambda : R} {p : Z -> R}.
  Context (HN : (1 <= N)%Z) (Hmu : 0 < mu) (He : equilibrium (sampled r mu N) lambda p).
  Local Notation x i := (IZR i / IZR N).
  Local Notation below := (below N (fun i => r (x i)) mu p).

  Let N_pos : 0 < IZR N := IZR_lt 0 N ltac:(lia).
  Let root i := mu * sqrt (x i * (1 - x i)).

  Lemma root_square i : (0 <= i <= N)%Z -> 0 <= root i /\ root i ^ 2 = mu ^ 2 * (x i * (1 - x i)).
  Proof.
    intros Hi%(position_range N i HN). split; [apply Rmult_le_pos; [lra | apply sqrt_pos]|].
    unfold root. rewrite Rpow_mult_distr, pow2_sqrt; [easy | apply Rmult_le_pos; lra].
  Qed.

  Lemma row_sum_bound M e :
    0 <= e -> mu ^ 2 / IZR N <= e ^ 2 -> (forall y, 0 <= y <= 1 -> net_fitness r mu y <= M) -> lambda <= M + 2 * e.
  Proof.
    intros e_nonneg small top.
    apply (upper_bound_symmetric (crow_kimura_irreducible _ _ _ _ HN Hmu Hmu) He (fun _ => 1)); [intros; lra|].
    intros i Hi. pose proof (position_range N i HN Hi) as Hx. destruct (root_square i Hi) as [nonneg square].
    assert (near : forall j t, t <= 1 ->
      forward (sampled r mu N) j * backward (sampled r mu N) (j + 1) = root i ^ 2 + mu ^ 2 / IZR N * t ->
      coupling (sampled r mu N) j <= root i + e).
    { intros j t Ht E. unfold coupling. compare_classes; [|lra]. rewrite E, <- (sqrt_pow2 (root i + e)) by lra.
      apply sqrt_le_1_alt. generalize (Rdiv_lt_0_compat _ _ (pow_lt mu 2 Hmu) N_pos) (Rmult_le_pos _ _ nonneg e_nonneg).
      intros pos. generalize (Rmult_le_compat_l _ _ _ (Rlt_le _ _ pos) Ht). lra. }
    assert (coupling (sampled r mu N) (i - 1) <= root i + e).
    { apply (near _ (x i)); [lra|]. rewrite square, Z.sub_add. simpl. rewrite minus_IZR. field. lra. }
    assert (coupling (sampled r mu N) i <= root i + e).
    { apply (near _ (1 - x i)); [lra|]. rewrite square. simpl. rewrite plus_IZR. field. lra. }
    unfold symmetric. fold (sampled r mu N).
    replace (fitness _ i - _ - _) with (r (x i) - mu) by (simpl; field; lra).
    generalize (top _ Hx). unfold net_fitness, root in *. lra.
  Qed.

  Lemma inflow_gains i : (0 <= i < N)%Z -> below i + (net_fitness r mu (x i) - lambda) <= below (i + 1).
  Proof.
    intros Hi. destruct (root_square i) as [nonneg square]; [lia|].
    pose proof (above_pos HN Hmu He i Hi) as Ha. pose proof (below_nonneg HN Hmu He (i + 1) ltac:(lia)) as Hb.
    pose proof (inflow_sum HN He i ltac:(lia)) as total. pose proof (inflow_product HN He i Hi) as product.
    set (a := above _ _ _ _ _) in *. set (b := below (i + 1)) in *.
    enough (2 * root i <= a + b) by (unfold net_fitness, root in *; lra).
    apply Rsqr_incr_0_var; [|lra]. enough (root i ^ 2 <= a * b) by (generalize (pow2_ge_0 (a - b)); unfold Rsqr; lra).
    rewrite product. apply Rle_trans with ((mu / IZR N) ^ 2 * IZR ((N - i) * i)).
    - right. rewrite square, mult_IZR, minus_IZR. field. lra.
    - apply Rmult_le_compat_l; [apply pow2_ge_0 | apply IZR_le; lia].
  Qed.

  Lemma window_bound a L c :
    (0 <= a)%Z -> (0 <= L)%Z -> (a + L <= N)%Z -> (forall i, (a <= i <= a + L)%Z -> c <= net_fitness r mu (x i)) ->
    (IZR L + 1) * (c - lambda) <= mu.
  Proof.
    intros Ha HL fits high. assert (gained : forall j, (0 <= j <= L)%Z -> IZR j * (c - lambda) <= below (a + j)).
    { apply upward; [rewrite Rmult_0_l; apply (below_nonneg HN Hmu He); lia|]. intros j Hj IH.
      rewrite plus_IZR, Z.add_assoc. generalize (inflow_gains (a + j) ltac:(lia)) (high (a + j)%Z ltac:(lia)). lra. }
    generalize (gained L ltac:(lia)) (below_le_gap HN Hmu He (a + L) ltac:(lia)) (high (a + L)%Z ltac:(lia)).
    unfold net_fitness. generalize (x (a + L)). intros y.
    enough (sqrt (y * (1 - y)) <= / 2) as half%(Rmult_le_compat_l mu) by lra.
    rewrite <- (sqrt_pow2 (/ 2)) by lra. apply sqrt_le_1_alt. generalize (pow2_ge_0 (y - / 2)). lra.
  Qed.
End FiniteN.

(** L + 1 consecutive classes near the point y. *)
Lemma window_near y L N :
  0 <= y <= 1 -> (0 <= L <= N)%Z ->
  exists a, (0 <= a)%Z /\ (a + L <= N)%Z /\ forall i, (a <= i <= a + L)%Z -> Rabs (IZR i - y * IZR N) <= IZR L + 1.
Proof.
  intros Hy HL. set (k := (up (y * IZR N) - 1)%Z).
  assert (floor : IZR k <= y * IZR N < IZR k + 1)
    by (unfold k; rewrite minus_IZR; generalize (archimed (y * IZR N)); lra).
  assert (0 <= IZR N) by (apply IZR_le; lia).
  assert (-1 < k /\ k <= N)%Z by (split; [apply lt_IZR | apply le_IZR]; nra).
  exists (Z.max 0 (k - L)). repeat split; try lia. intros i Hi.
  assert (IZR (k - L) <= IZR i <= IZR (k + L)) as close by (split; apply IZR_le; lia).
  rewrite minus_IZR, plus_IZR in close. apply Rabs_le. lra.
Qed.

Lemma eventually_above r mu y eps :
  0 < mu -> continuous_on_unit r -> 0 <= y <= 1 -> 0 < eps ->
  for_large (fun N => forall lambda p, equilibrium (sampled r mu N) lambda p -> net_fitness r mu y - 2 * eps < lambda).
Proof.
  intros Hmu Hr Hy Heps. destruct (net_fitness_continuous r mu Hmu Hr y eps Hy Heps) as (delta & Hdelta & near).
  destruct (whole_above (mu / eps)) as [n long]. assert (mu / eps * eps = mu) as E by (field; lra).
  pose proof (pos_INR n) as HL. rewrite INR_IZR_INZ in HL.
  set (L := Z.of_nat n) in *. destruct (large_enough (IZR L + 1) delta Hdelta) as [N0 fine].
  exists (Z.max (L + 1) N0). intros N HN lambda p He. assert (HN1 : (1 <= N)%Z) by lia.
  destruct (window_near y L N Hy) as (a & Ha & fits & close); [lia|].
  enough ((IZR L + 1) * (net_fitness r mu y - eps - lambda) <= mu) by nra.
  apply (window_bound HN1 Hmu He a); try lia. intros i Hi. assert (0 < IZR N) by (apply IZR_lt; lia).
  enough (Rabs (net_fitness r mu (IZR i / IZR N) - net_fitness r mu y) < eps) as ?%Rabs_def2 by lra.
  apply near; [apply position_range; lia|]. apply Rle_lt_trans with (2 := fine N ltac:(lia)).
  replace (_ - y) with ((IZR i - y * IZR N) * / IZR N) by (field; lra). pose proof (Rinv_0_lt_compat _ H).
  rewrite Rabs_mult, (Rabs_pos_eq (/ _)) by lra. apply Rmult_le_compat_r; [lra | auto].
Qed.

(** (1.4): for a continuous r the supremum is finite, and the mean fitness tends to it. *)
Theorem maximum_principle r mu :
  0 < mu -> continuous_on_unit r ->
  exists M, supremum_on_unit (net_fitness r mu) M /\ tends every_length (sampled r mu) (fun _ lambda _ => lambda) M.
Proof.
  intros Hmu Hr. destruct (supremum_exists _ (net_fitness_continuous r mu Hmu Hr)) as [M HM].
  exists M. split; [easy|]. intros eps Heps.
  assert (exists n, forall N, (n <= N)%Z -> forall lambda p,
            equilibrium (sampled r mu N) lambda p -> M - eps < lambda) as [n lower].
  { apply markov; [intros n; do 5 (apply forall_stable; intro); apply lt_stable|]. intros none.
    apply (lub_nearly_attained _ _ (eps / 3) HM); [lra|]. intros (h & (y & Hy & ->) & high).
    destruct (eventually_above r mu y (eps / 3) Hmu Hr Hy) as [N0 H]; [lra|].
    apply none. exists N0. intros N HN lambda p He. generalize (H N ltac:(lia) lambda p He). lra. }
  destruct (large_enough (mu ^ 2) ((eps / 3) ^ 2)) as [N0 small]; [apply pow_lt; lra|].
  exists (Z.max 1 (Z.max n N0)). intros N HN _. assert (HN1 : (1 <= N)%Z) by lia.
  apply at_crow_kimura; auto. intros lambda p He. specialize (lower N ltac:(lia) lambda p He).
  enough (lambda <= M + 2 * (eps / 3)) by (apply Rabs_def1; lra).
  apply (row_sum_bound HN1 Hmu He); [lra | apply Rlt_le, small; lia |]. intros y Hy. apply HM. eauto.
Qed.
