(** How fast the classes before a fittest class empty, for any two mutation rates: Theorem A and Corollary B of
    docs/conjectures.md. *)

From CrowKimura Require Export LargeN.
From CrowKimura Require Import Existence.

Lemma at_two_rates N r mu nu (property : R -> (Z -> R) -> Prop) :
  (1 <= N)%Z -> 0 < mu -> 0 < nu ->
    (forall lambda p, equilibrium (crow_kimura N r mu nu) lambda p -> property lambda p) ->
  at_equilibrium (crow_kimura N r mu nu) property.
Proof. split; auto using equilibrium_exists, crow_kimura_irreducible. Qed.

Lemma quotient_falls A B C c t s :
  0 <= A -> 0 <= B -> 0 <= C -> 0 <= c < t * t -> 0 < t <= s ->
  (B * (s * s) + A * s + C) / (s * s - c) <= (B * (t * t) + A * t + C) / (t * t - c).
Proof.
  intros HA HB HC Hc Ht. assert (t * t <= s * s) by (apply Rmult_le_compat; lra).
  apply Rmult_le_reg_r with ((s * s - c) * (t * t - c)); [apply Rmult_lt_0_compat; lra|].
  replace (_ / (s * s - c) * _) with ((B * (s * s) + A * s + C) * (t * t - c)) by (field; lra).
  replace (_ / (t * t - c) * _) with ((B * (t * t) + A * t + C) * (s * s - c)) by (field; lra).
  generalize (Rmult_le_pos (B * c + C) (s * s - t * t)) (Rmult_le_pos B c) (Rmult_le_pos s t).
  generalize (Rmult_le_pos (A * (s - t)) (s * t + c) (Rmult_le_pos A (s - t) HA ltac:(lra))). lra.
Qed.

Section Rates.
  Context {r : Z -> R} {mu nu : R} (Hmu : 0 < mu) (Hnu : 0 < nu).

  (** c_j(N) of Corollary B, where M is at least r_0, ..., r_j. *)
  Definition inflow_factor (N j : Z) (M : R) : R :=
    ((M - r j) / mu * IZR N + 2 * sqrt (nu / mu * IZR j) * sqrt (IZR N) + Rabs (1 - nu / mu) * IZR j) / IZR (N - j + 1).

  Section FiniteN.
    Context {N j : Z} {M lambda : R} {p : Z -> R}.
    Context (Hj : (1 <= j <= N)%Z) (HM : forall i, (0 <= i <= j)%Z -> r i <= M).
    Local Notation m := (crow_kimura N r mu nu).
    Context (He : equilibrium m lambda p).

    Lemma inflow_le :
      forward m (j - 1) * p (j - 1)%Z <= (2 * sqrt (mu * nu * IZR j / IZR N) + M - r j + Rabs
        (mu - nu) * IZR j / IZR N) * p j.
    Proof.
      assert (Hm : irreducible m) by (apply crow_kimura_irreducible; easy || lia).
      assert (0 < IZR N) by (apply IZR_lt; lia). set (x i := IZR i / IZR N).
      assert (Hx : forall i k, (i <= k)%Z -> x i <= x k)
        by (intros; apply Rmult_le_compat_r; auto using Rlt_le, Rinv_0_lt_compat, IZR_le).
      assert (x0 : forall i, (0 <= i)%Z -> 0 <= x i) by (intros i ?%Hx; unfold x in *; lra).
      assert (rates : forall i, forward m i = mu * (1 - x i) /\ backward m i = nu * x i)
        by (intros; unfold x; simpl; split; field; lra).
      assert (positive : forall i, (0 <= i <= j)%Z -> 0 < p i) by (intros; apply (frequency_pos He); simpl; lia).
      unfold Rdiv. rewrite !(Rmult_assoc _ (IZR j)). change (IZR j * / IZR N) with (x j). clearbody x.
      pose proof (x0 j ltac:(lia)) as xj. pose proof (sqrt_pos (mu * nu * x j)) as Hs.
      pose proof (sqrt_sqrt (mu * nu * x j) ltac:(apply Rmult_le_pos; [apply Rmult_le_pos|]; lra)) as square.
      set (s := sqrt _) in *. clearbody s. set (d := Rmax 0 (mu - nu)).
      assert (Hd : 0 <= d /\ mu - nu <= d /\ d + nu - mu <= Rabs (mu - nu))
        by (unfold d, Rmax, Rabs; destruct Rle_dec, Rcase_abs; lra).
      clearbody d. replace (forward m (j - 1) * _) with (from_below m p j) by (unfold from_below; now compare_classes).
      destruct (Rle_lt_dec (lambda + mu - M - d * x j) (2 * s)) as [low | high].
      - assert (0 <= from_above m p j).
        { unfold from_above. compare_classes; [|lra].
          apply Rlt_le, Rmult_lt_0_compat; [apply (backward_pos Hm) | apply (frequency_pos He)]; lia. }
        apply Rle_trans with (from_below m p j + from_above m p j); [lra|]. rewrite (balance He) by (simpl; lia).
        apply Rmult_le_compat_r; [apply Rlt_le, positive; lia|]. destruct (rates j) as [-> ->].
        generalize (Rmult_le_compat_r _ _ _ xj (proj2 (proj2 Hd))). simpl. lra.
      - apply Rle_trans with (s * p j).
        2: { apply Rmult_le_compat_r; [apply Rlt_le, positive; lia|].
             generalize (HM j ltac:(lia)) (Rmult_le_pos _ _ (Rabs_pos (mu - nu)) xj). lra. }
        apply (upward (fun i => from_below m p i <= s * p i) 0 j);
          [apply Rmult_le_pos; [easy | apply Rlt_le, positive; lia] | | lia].
        intros i Hi IH. pose proof (positive i ltac:(lia)) as here. pose proof (positive (i + 1)%Z ltac:(lia)) as next.
        assert (back : s * p i <= backward m (i + 1) * p (i + 1)%Z).
        { generalize (balance He i ltac:(simpl; lia)). unfold from_above. change (size m) with N. compare_classes.
          enough (2 * s * p i <= (lambda - fitness m i + forward m i + backward m i) * p i) by lra.
          apply Rmult_le_compat_r; [lra|]. destruct (rates i) as [-> ->]. generalize (HM i ltac:(lia)).
          generalize (Rmult_le_compat_r _ _ _ (x0 i ltac:(lia)) (proj1 (proj2 Hd))).
          generalize (Rmult_le_compat_l _ _ _ (proj1 Hd) (Hx i j ltac:(lia))). simpl. lra. }
        assert (coupling : forward m i * backward m (i + 1) <= s * s).
        { rewrite square, Rmult_assoc. apply Rmult_le_compat; try (apply Rlt_le, Hm; simpl; lia).
          - rewrite (proj1 (rates i)). generalize (Rmult_le_pos mu _ ltac:(lra) (x0 i ltac:(lia))). lra.
          - rewrite (proj2 (rates _)). apply Rmult_le_compat_l, Hx; [lra | lia]. }
        unfold from_below. compare_classes. rewrite Z.add_simpl_r.
        destruct Hm as (_ & _ & _ & Hm), (Hm i ltac:(simpl; lia)) as [Hf Hb].
        revert Hf Hb back coupling. generalize (forward m i) (backward m (i + 1)). intros f b **.
        apply Rmult_le_reg_l with (1 := Hb).
        generalize (Rmult_le_compat_r _ _ _ (Rlt_le _ _ here) coupling) (Rmult_le_compat_l _ _ _ Hs back). lra.
    Qed.

    Lemma previous_le : p (j - 1)%Z <= inflow_factor N j M * p j.
    Proof.
      assert (1 <= IZR j <= IZR N) by (split; apply IZR_le; lia). pose proof (Rdiv_lt_0_compat _ _ Hnu Hmu).
      apply Rmult_le_reg_l with (forward m (j - 1));
        [apply forward_pos; [apply crow_kimura_irreducible | simpl]; easy || lia|].
      apply Rle_trans with (1 := inflow_le). right. unfold inflow_factor.
      replace (mu * nu * IZR j / IZR N) with ((mu / IZR N) ^ 2 * (nu / mu * IZR j * IZR N)) by (field; lra).
      rewrite sqrt_mult_alt, sqrt_pow2, (sqrt_mult_alt _ (IZR N));
        [| apply Rmult_le_pos; lra | apply Rlt_le, Rdiv_lt_0_compat; lra | apply pow2_ge_0].
      replace (mu - nu) with (mu * (1 - nu / mu)) by (field; lra). rewrite Rabs_mult, (Rabs_pos_eq mu) by lra.
      simpl. rewrite plus_IZR, !minus_IZR. field. lra.
    Qed.
  End FiniteN.

  Lemma inflow_factor_nonneg N j M : (1 <= j <= N)%Z -> r j <= M -> 0 <= inflow_factor N j M.
  Proof.
    intros Hj HM. assert (0 <= IZR j /\ 0 <= IZR N) as [] by (split; apply IZR_le; lia).
    apply Rmult_le_pos; [|apply Rlt_le, Rinv_0_lt_compat, IZR_lt; lia]. pose proof (Rinv_0_lt_compat _ Hmu).
    generalize (Rmult_le_pos _ (IZR N) (Rmult_le_pos (M - r j) (/ mu) ltac:(lra) ltac:(lra))).
    generalize (Rmult_le_pos _ _ (sqrt_pos (nu / mu * IZR j)) (sqrt_pos (IZR N))).
    generalize (Rmult_le_pos _ (IZR j) (Rabs_pos (1 - nu / mu))). lra.
  Qed.

  (** c_j(N) does not rise with N, and for a record class neither does sqrt N * c_j(N). *)
  Lemma inflow_factor_falls N1 N j M :
    (1 <= j <= N1)%Z -> (N1 <= N)%Z -> r j <= M ->
    inflow_factor N j M <= inflow_factor N1 j M /\
    sqrt (IZR N) * inflow_factor N j (r j) <= sqrt (IZR N1) * inflow_factor N1 j (r j).
  Proof.
    intros Hj HN HM. assert (1 <= IZR j <= IZR N1) by (split; apply IZR_le; lia). apply IZR_le in HN.
    assert (Ht : 0 < sqrt (IZR N1) <= sqrt (IZR N)) by (split; [apply sqrt_lt_R0; lra | now apply sqrt_le_1_alt]).
    assert (HA : 0 <= 2 * sqrt (nu / mu * IZR j)) by (generalize (sqrt_pos (nu / mu * IZR j)); lra).
    assert (HB : 0 <= (M - r j) / mu) by (apply Rmult_le_pos; [lra | now apply Rlt_le, Rinv_0_lt_compat]).
    assert (HC : 0 <= Rabs (1 - nu / mu) * IZR j) by (apply Rmult_le_pos; [apply Rabs_pos | lra]).
    pose proof (sqrt_sqrt (IZR N1) ltac:(lra)) as E1. pose proof (sqrt_sqrt (IZR N) ltac:(lra)) as E.
    unfold inflow_factor. rewrite !plus_IZR, !minus_IZR. set (t := sqrt (IZR N1)) in *. set (s := sqrt (IZR N)) in *.
    clearbody s t. rewrite <- E, <- E1 in *. assert (Hc : 0 <= IZR j - 1 < t * t) by lra.
    split; (eapply Rle_trans; [|eapply Rle_trans]);
      [ | apply (quotient_falls _ _ _ _ t s HA HB HC Hc Ht) | |
        | apply (quotient_falls _ _ 0 _ t s HC HA (Rle_refl 0) Hc Ht) | ];
      right; field; lra.
  Qed.

  (** p_i <= C / N^(k/2) for every N >= N1 *)
  Definition decays (N1 i : Z) (k : nat) (C : R) :=
    forall N lambda p, (N1 <= N)%Z -> equilibrium (crow_kimura N r mu nu) lambda p -> p i * sqrt (IZR N) ^ k <= C.

  Lemma decays_start N1 a : (0 <= a <= N1)%Z -> decays N1 a 0 1.
  Proof. intros Ha N lambda p HN He. rewrite Rmult_1_r. apply (frequency_le_1 He). simpl. lia. Qed.

  Lemma decays_step {N1 j k C} M :
    (1 <= j <= N1)%Z -> (forall i, (0 <= i <= j)%Z -> r i <= M) -> decays N1 j k C ->
    decays N1 (j - 1) k (inflow_factor N1 j M * C) /\
    (M = r j -> decays N1 (j - 1) (S k) (sqrt (IZR N1) * inflow_factor N1 j M * C)).
  Proof.
    intros Hj HM H. pose proof (HM j ltac:(lia)) as top.
    split; [|intros ->]; intros N lambda p HN He; destruct (inflow_factor_falls N1 N j _ Hj HN top) as [falls record].
    all: pose proof (previous_le (N := N) (j := j) ltac:(lia) HM He) as step.
    all: pose proof (inflow_factor_nonneg N j _ ltac:(lia) top) as nonneg.
    all: pose proof (Rmult_le_pos _ _ (Rlt_le _ _ (frequency_pos He j ltac:(simpl; lia)))
      (pow_le _ k (sqrt_pos (IZR N)))) as Hp.
    - generalize (Rmult_le_compat _ _ _ _ nonneg Hp falls (H N lambda p HN He)).
      generalize (Rmult_le_compat_r _ _ _ (pow_le _ k (sqrt_pos (IZR N))) step). lra.
    - generalize (Rmult_le_compat _ _ _ _ (Rmult_le_pos _ _ (sqrt_pos _) nonneg) Hp record (H N lambda p HN He)).
      generalize (Rmult_le_compat_r _ _ _ (pow_le _ (S k) (sqrt_pos (IZR N))) step). simpl. lra.
  Qed.
End Rates.

(** Theorem A. *)
Theorem inflow_bound N r mu nu j M :
  0 < mu -> 0 < nu -> (1 <= j <= N)%Z -> (forall i, (0 <= i <= j)%Z -> r i <= M) ->
  at_equilibrium (crow_kimura N r mu nu) (fun _ p =>
    mu * (IZR N - IZR (j - 1)) / IZR N * p (j - 1)%Z <=
    (2 * sqrt (mu * nu * IZR j / IZR N) + M - r j + Rabs (mu - nu) * IZR j / IZR N) * p j).
Proof. intros Hmu Hnu Hj HM. apply at_two_rates; try easy; [lia|]. intros lambda p. now apply inflow_le. Qed.

(** Remark 3.4 for any two rates: a class before a fittest one is O(1 / sqrt N). *)
Theorem early_classes_decay r mu nu a i :
  0 < mu -> 0 < nu -> (forall j, (0 <= j <= a)%Z -> r j <= r a) -> (0 <= i < a)%Z ->
  exists C, from_length every_length (fun N => crow_kimura N r mu nu) a
    (fun N _ p => 0 < p i /\ p i * sqrt (IZR N) <= C).
Proof.
  intros Hmu Hnu top Hi. assert (exists C, @decays r mu nu a i 1 C) as [C H].
  { apply (downward (fun i => exists C, @decays r mu nu a i 1 C) 0 (a - 1)); [| |lia].
    - eexists. apply (decays_step (C := 1) Hmu Hnu (r a)); try easy; [lia | apply decays_start; lia].
    - intros j Hj [C H]. rewrite <- (Z.add_simpl_r j 1). eexists.
      refine (proj1 (decays_step Hmu Hnu (r a) _ _ H)); [|intros; apply top]; lia. }
  exists C. intros N HN _. apply at_two_rates; try easy; [lia|]. intros lambda p He.
  split; [apply (frequency_pos He); simpl; lia|]. rewrite <- (pow_1 (sqrt _)). eauto.
Qed.

Theorem early_classes_empty r mu nu a i :
  0 < mu -> 0 < nu -> (forall j, (0 <= j <= a)%Z -> r j <= r a) -> (0 <= i < a)%Z ->
  tends every_length (fun N => crow_kimura N r mu nu) (fun _ _ p => p i) 0.
Proof.
  intros Hmu Hnu top Hi eps Heps. destruct (early_classes_decay r mu nu a i Hmu Hnu top Hi) as [C H].
  destruct (large_enough (C * C) (eps * eps)) as [n large]; [nra|]. exists (Z.max a n). intros N HN _.
  destruct (H N ltac:(lia) I) as [exists_one all]. split; [easy|]. intros lambda p [positive small]%all.
  assert (0 < IZR N) by (apply IZR_lt; lia). rewrite Rminus_0_r, Rabs_pos_eq by lra. apply Rsqr_incrst_0; try lra.
  apply Rle_lt_trans with (2 := large N ltac:(lia)), Rmult_le_reg_r with (IZR N); [easy|].
  replace (C * C / IZR N * IZR N) with (C * C) by (field; lra). rewrite <- (sqrt_sqrt (IZR N)) by lra.
  pose proof (Rmult_le_pos _ _ (Rlt_le _ _ positive) (sqrt_pos (IZR N))) as nonneg.
  generalize (Rmult_le_compat _ _ _ _ nonneg nonneg small small). unfold Rsqr. lra.
Qed.
