(** The maximum principle for unequal rates, and for a fitness that may jump.

    The row sums of the symmetric matrix bound lambda from above. For the lower bound, the pivot gains at least
    h(i/N) - lambda at class i, with h = r - g, and cannot pass the diagonal entry. *)

From CrowKimura Require Import MaximumPrinciple LargeN Existence Completeness Comparison Shares.

Definition two_way (r : R -> R) (mu nu : R) (N : Z) : model := crow_kimura N (fun i => r (IZR i / IZR N)) mu nu.

(** g(x) *)
Definition mutation_cost (mu nu x : R) : R := mu * (1 - x) + nu * x - 2 * sqrt (mu * nu * (x * (1 - x))).

Section Rates.
  Variables (r : R -> R) (mu nu : R).
  Context (Hmu : 0 < mu) (Hnu : 0 < nu).
  Let h x := r x - mutation_cost mu nu x.

  Section FiniteN.
    Context {N : Z} {lambda : R} {p : Z -> R} (HN : (1 <= N)%Z) (He : equilibrium (two_way r mu nu N) lambda p).
    Local Notation m := (two_way r mu nu N).
    Local Notation x i := (IZR i / IZR N).

    Let Hm : irreducible m := crow_kimura_irreducible _ _ _ _ HN Hmu Hnu.
    Let N_pos : 0 < IZR N := IZR_lt 0 N ltac:(lia).
    Let root i := sqrt (mu * nu * (x i * (1 - x i))).
    Let step_pos : 0 < mu * nu / IZR N := Rdiv_lt_0_compat _ _ (Rmult_lt_0_compat _ _ Hmu Hnu) N_pos.

    Lemma bonds_near i :
      (0 <= i <= N)%Z ->
      0 <= root i /\ bond m (i - 1) = root i * root i + mu * nu / IZR N * x i /\
      bond m i = root i * root i + mu * nu / IZR N * (1 - x i).
    Proof.
      intros Hi%(position_range N i HN). split; [apply sqrt_pos|]. unfold root, bond.
      rewrite sqrt_sqrt by (apply Rmult_le_pos; apply Rmult_le_pos; lra). simpl. rewrite !plus_IZR, minus_IZR.
      split; field; lra.
    Qed.

    Lemma diagonal_is i : diagonal m lambda i = lambda - h (x i) + 2 * root i.
    Proof. unfold diagonal, h, mutation_cost, root. simpl. field. lra. Qed.

    Lemma rows_bound M e :
      0 <= e -> mu * nu / IZR N <= e * e -> (forall y, 0 <= y <= 1 -> h y <= M) -> lambda <= M + 2 * e.
    Proof.
      intros e_nonneg small top. apply (upper_bound_symmetric Hm He (fun _ => 1)); [intros; lra|].
      intros i Hi. pose proof (position_range N i HN Hi) as Hx. destruct (bonds_near i Hi) as (nonneg & below & above).
      assert (near : forall j t, t <= 1 -> bond m j = root i * root i + mu * nu / IZR N * t ->
        coupling m j <= root i + e).
      { intros j t Ht E. unfold coupling. compare_classes; [|lra]. fold (bond m j).
        rewrite E, <- (sqrt_square (root i + e)) by lra. apply sqrt_le_1_alt.
        generalize (Rmult_le_pos _ _ nonneg e_nonneg), (Rmult_le_compat_l _ _ _ (Rlt_le _ _ step_pos) Ht). lra. }
      generalize (near _ _ (proj2 Hx) below), (near _ (1 - x i) ltac:(lra) above), (top _ Hx), (diagonal_is i).
      unfold symmetric, diagonal. lra.
    Qed.

    Lemma diagonal_nonneg i : (0 <= i <= N)%Z -> 0 <= diagonal m lambda i.
    Proof.
      intros Hi. apply Rmult_le_reg_r with (1 := frequency_pos He i Hi). generalize (balance He i Hi).
      enough (0 <= from_below m p i /\ 0 <= from_above m p i) by (unfold diagonal; lra).
      unfold from_below, from_above. change (size m) with N.
      split; compare_classes; try lra; apply Rlt_le, Rmult_lt_0_compat;
        (apply (forward_pos Hm) || apply (backward_pos Hm) || apply (frequency_pos He)); simpl; lia.
    Qed.

    Lemma pivot_gains i : (0 <= i < N)%Z -> pivot m lambda p i + (h (x i) - lambda) <= pivot m lambda p (i + 1).
    Proof.
      intros Hi. destruct (bonds_near i) as (nonneg & _ & E); [lia|].
      destruct (shares Hm He i Hi) as (Ha & Hb & product).
      unfold pivot at 1. rewrite diagonal_is. set (a := backflow _ _ _) in *. set (b := pivot _ _ _ _) in *.
      enough (2 * root i <= a + b) by lra. apply Rsqr_incr_0_var; [|lra]. pose proof (position_range N i HN ltac:(lia)).
      generalize (Rle_0_sqr (a - b)), (Rmult_le_pos _ (1 - x i) (Rlt_le _ _ step_pos) ltac:(lra)). unfold Rsqr. lra.
    Qed.

    Lemma stretch_bound a L c :
      (0 < a)%Z -> (0 <= L)%Z -> (a + L < N)%Z -> (forall i, (a <= i <= a + L)%Z -> c <= h (x i)) ->
      (IZR L + 1) * (c - lambda) <= mu + nu.
    Proof.
      intros Ha HL fits high.
      assert (gained : forall j, (0 <= j <= L)%Z -> IZR j * (c - lambda) <= pivot m lambda p (a + j)).
      { apply upward.
        - destruct (shares Hm He (a - 1)) as (_ & pos & _); [simpl; lia|]. rewrite Z.sub_add in pos. rewrite Z.add_0_r.
          lra.
        - intros j Hj IH. rewrite plus_IZR, Z.add_assoc.
          generalize (pivot_gains (a + j) ltac:(lia)) (high (a + j)%Z ltac:(lia)). lra. }
      destruct (shares Hm He (a + L)) as [pos _]; [simpl; lia|].
      generalize (gained L ltac:(lia)) (high (a + L)%Z ltac:(lia)). unfold pivot. rewrite diagonal_is.
      enough (root (a + L) <= (mu + nu) / 2) by lra. unfold root. generalize (x (a + L)). intros y.
      rewrite <- (sqrt_square ((mu + nu) / 2)) by lra. apply sqrt_le_1_alt.
      pose proof (Rmult_lt_0_compat _ _ Hmu Hnu) as product.
      generalize (Rmult_le_pos _ _ (Rlt_le _ _ product) (Rle_0_sqr (y - / 2))), (Rle_0_sqr (mu - nu)). unfold Rsqr. lra.
    Qed.
  End FiniteN.

  (** In the limit, the mean fitness is at least c. *)
  Definition attained (c : R) : Prop :=
    forall eps, 0 < eps ->
    for_large (fun N => forall lambda p, equilibrium (two_way r mu nu N) lambda p -> c - eps < lambda).

  Lemma attained_below c c' : attained c -> c' <= c -> attained c'.
  Proof. intros H ? eps [N0 G]%H. exists N0. intros N HN lambda p He. generalize (G N HN lambda p He). lra. Qed.

  Lemma attained_at_ends y : y = 0 \/ y = 1 -> attained (h y).
  Proof.
    intros Hy eps Heps. exists 1%Z. intros N HN lambda p He. pose proof (IZR_le _ _ HN).
    assert (exists i, (0 <= i <= N)%Z /\ IZR i / IZR N = y) as (i & Hi & E).
    { destruct Hy as [-> | ->]; [exists 0%Z | exists N]; (split; [lia | field; lra]). }
    generalize (diagonal_nonneg HN He i Hi). rewrite (diagonal_is HN), E.
    replace (mu * nu * _) with 0 by (destruct Hy as [-> | ->]; ring). rewrite sqrt_0. lra.
  Qed.

  Lemma attained_nearby c :
    (forall eps, 0 < eps -> exists y d, 0 < d /\ 0 <= y - d /\ y + d <= 1 /\ forall z, y - d < z < y + d ->
      c - eps <= h z) ->
    attained c.
  Proof.
    intros H eps Heps. destruct (H (eps / 2)) as (y & d & Hd & low & high & near); [lra|].
    destruct (whole_above (2 * (mu + nu) / eps)) as [n long]. pose proof (pos_INR n) as HL. rewrite INR_IZR_INZ in HL.
    set (L := Z.of_nat n) in *. destruct (large_enough (IZR L + 1) d Hd) as [N0 fine].
    exists (Z.max (L + 1) N0). intros N HN lambda p He. assert (HN1 : (1 <= N)%Z) by lia.
    destruct (window_near y L N) as (a & Ha & fits & close); [lra | lia|].
    assert (pos : 0 < IZR N) by (apply IZR_lt; lia).
    assert (inside : forall i, (a <= i <= a + L)%Z -> y - d < IZR i / IZR N < y + d).
    { intros i Hi%close. generalize (Rmult_lt_compat_r _ _ _ pos (fine N ltac:(lia))).
      replace (_ / IZR N * IZR N) with (IZR L + 1) by (field; lra). intros.
      split; apply Rmult_lt_reg_r with (1 := pos); replace (_ / IZR N * IZR N) with (IZR i) by (field; lra); split_Rabs;
        lra. }
    assert (a <> 0)%Z by (intros ->; generalize (inside 0%Z ltac:(lia)); lra).
    assert (a + L <> N)%Z
      by (intros E; generalize (inside N ltac:(lia)); replace (IZR N / IZR N) with 1 by (field; lra); lra).
    pose proof (stretch_bound HN1 He a L (c - eps / 2) ltac:(lia) ltac:(lia) ltac:(lia)
        (fun i Hi => near _ (inside i Hi))).
    assert (2 * (mu + nu) <= IZR L * eps) by (apply div_le; lra). apply Rmult_lt_reg_l with (IZR L + 1); lra.
  Qed.

  (** On a piece, r agrees with a function whose slope is bounded. Its values at the piece's ends count as well. *)
  Lemma attained_on_piece (g : R -> R) a b K y :
    0 <= a < b -> b <= 1 -> a <= y <= b -> (forall z, a < z < b -> r z = g z) ->
    (forall z, a <= z <= b -> Rabs (g z - g y) <= K * Rabs (z - y)) -> attained (g y - mutation_cost mu nu y).
  Proof.
    intros Ha Hb Hy same slope. apply attained_nearby. intros eps Heps.
    assert (C : continuity_pt (mutation_cost mu nu) y) by (unfold mutation_cost; reg; repeat apply Rmult_le_pos; lra).
    destruct (C (eps / 2)) as (d1 & Hd1 & near); [lra|]. pose proof (Rabs_pos K) as HK.
    assert (exists d, 0 < d /\ 2 * d <= d1 /\ 4 * d <= b - a /\ 2 * d <= eps / 2 / (Rabs K + 1))
      as (d & Hd & ? & ? & small).
    { assert (0 < eps / 2 / (Rabs K + 1)) by (apply Rdiv_lt_0_compat; lra).
      exists (Rmin (Rmin d1 (b - a)) (eps / 2 / (Rabs K + 1)) / 4). unfold Rmin. repeat destruct Rle_dec; lra. }
    apply -> le_div in small; [|lra].
    assert (exists y', a <= y' - d /\ y' + d <= b /\ y - d <= y' <= y + d) as (y' & ? & ? & ?)
      by (destruct (Rle_dec (y + 2 * d) b); [exists (y + d) | exists (y - d)]; lra).
    exists y', d. repeat split; try lra. intros z Hz. unfold h. rewrite same by lra.
    destruct (Req_dec y z) as [<- | other]; [lra|]. assert (close : Rabs (z - y) < 2 * d) by (apply Rabs_def1; lra).
    assert (flat : Rabs (g z - g y) <= eps / 2).
    { apply Rle_trans with (1 := slope z ltac:(lra)). generalize (Rle_abs K), (Rabs_pos (z - y)).
      clear - close small HK Hd. nra. }
    generalize (near z (conj (conj I other) (Rlt_le_trans _ _ d1 close ltac:(lra)))). simpl. unfold R_dist.
    clear - flat. split_Rabs; lra.
  Qed.

  (** If every value of r - g is attained and at most [top], then the mean fitness tends to their supremum. *)
  Theorem maximum_principle_with_jumps top :
    (forall y, 0 <= y <= 1 -> h y <= top /\ attained (h y)) ->
    exists M, supremum_on_unit h M /\ tends every_length (two_way r mu nu) (fun _ lambda _ => lambda) M.
  Proof.
    intros H. destruct (completeness (fun c => exists y, 0 <= y <= 1 /\ c = h y)) as [M HM].
    { exists top. intros c (y & Hy & ->). now apply H. }
    { exists (h 0), 0. lra. }
    exists M. split; [easy|]. intros eps Heps.
    assert (exists n, forall N, (n <= N)%Z -> forall lambda p,
              equilibrium (two_way r mu nu N) lambda p -> M - eps < lambda) as [n lower].
    { apply markov; [intros n; do 5 (apply forall_stable; intro); apply lt_stable|]. intros none.
      apply (lub_nearly_attained _ _ (eps / 2) HM); [lra|]. intros (c & (y & Hy & ->) & high).
      destruct (proj2 (H y Hy) (eps / 2)) as [N0 G]; [lra|].
      apply none. exists N0. intros N HN lambda p He. generalize (G N HN lambda p He). lra. }
    destruct (large_enough (mu * nu) (eps / 3 * (eps / 3))) as [N0 small]; [apply Rmult_lt_0_compat; lra|].
    exists (Z.max 1 (Z.max n N0)). intros N HN _. assert (HN1 : (1 <= N)%Z) by lia.
    split; [now apply equilibrium_exists, crow_kimura_irreducible|]. intros lambda p He.
    specialize (lower N ltac:(lia) lambda p He). enough (lambda <= M + 2 * (eps / 3)) by (apply Rabs_def1; lra).
    apply (rows_bound HN1 He); [lra | apply Rlt_le, small; lia |]. intros y Hy. apply HM. eauto.
  Qed.

  Lemma attained_le_limit c M :
    attained c -> tends every_length (two_way r mu nu) (fun _ lambda _ => lambda) M -> c <= M.
  Proof.
    intros H limit. apply Rnot_lt_le. intros gap. destruct (H ((c - M) / 2)) as [N0 above]; [lra|].
    destruct (limit ((c - M) / 2)) as [N1 close]; [lra|].
    destruct (close (Z.max N0 N1) ltac:(lia) I) as [(lambda & p & He) G].
    generalize (above (Z.max N0 N1) ltac:(lia) lambda p He), (Rabs_def2 _ _ (G lambda p He)). lra.
  Qed.
End Rates.
