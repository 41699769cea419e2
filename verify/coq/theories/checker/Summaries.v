(** What the summaries need: weighted sums of the frequencies above a class, and a ceiling on the fitness. *)

From CrowKimura Require Export Sweeps.

Lemma greatest_le r n top : (forall i, (0 <= i <= Z.of_nat n)%Z -> r i <= top) -> greatest r n <= top.
Proof. induction n as [|n IH]; intros H; [|apply Rmax_lub; [apply IH; intros|]]; apply H; lia. Qed.

Lemma greatest_ge r n i : (0 <= i <= Z.of_nat n)%Z -> r i <= greatest r n.
Proof.
  induction n as [|n IH]; intros H; [replace i with 0%Z by lia; apply Rle_refl|].
  destruct (Z.eq_dec i (Z.of_nat (S n))) as [-> | ?]; [apply Rmax_r|].
  apply Rle_trans with (2 := Rmax_l _ _), IH. lia.
Qed.

Section Summaries.
  Variables (bits : bigZ) (c : chain).

  (** Whether r is at most [top] on first..last. Halving a block tightens the bounds on a formula. *)
  Fixpoint capped (top : float) (depth : nat) (first last : Z) : bool :=
    if match fitness_over c first last with Some r => at_most (hi r) top | None => false end then true else
    match depth with
    | O => false
    | S depth =>
        let middle := ((first + last) / 2)%Z in
        if (last <=? first)%Z then false
        else if capped top depth first middle then capped top depth (middle + 1) last else false
    end.

  (** The sum of g_j p_j / p_i over j > i, by Horner's rule. [rest] is that sum at the class where the ratios end. *)
  Fixpoint weighted (G : Z -> interval) (rest : interval) (i : Z) (ratios : list interval) : interval :=
    match ratios with
    | [] => rest
    | ratio :: others => mul bits ratio (add bits (G (i + 1)%Z) (weighted G rest (i + 1) others))
    end.

  (** Beyond the edge, the closure bounds the mass and [top] bounds g. *)
  Definition weighted_above x kind twist edge G (top : interval) ratios :=
    let? o := close bits c x kind edge in
    let? M := most_mass o in
    require (twist + Z.of_nat (length ratios) =? edge)%Z in
    Some (weighted G (Interval zero (hi (mul bits top (point M)))) twist ratios).

  Context {m : model} {lambda : R} {p : Z -> R}.
  Context (Hc : describes c m) (Hm : irreducible m) (He : equilibrium m lambda p).

  Lemma capped_ok (top : float) depth : forall first last,
    capped top depth first last = true -> forall i, (first <= i <= last)%Z -> fitness m i <= top.
  Proof.
    induction depth as [|depth IH]; intros first last H i Hi; cbn [capped] in H;
      destruct (match fitness_over c first last with Some _ => _ | None => _ end) eqn:E; try easy.
    1, 2: generalize (fitness_over_ok Hc first last i Hi); destruct fitness_over; [|easy];
          apply at_most_le in E; intros []; lra.
    destruct Z.leb; [easy|]. destruct (capped top depth first _) eqn:F; [|easy].
    destruct (Z_le_gt_dec i ((first + last) / 2)); [apply (IH _ _ F) | apply (IH _ _ H)]; lia.
  Qed.

  Let share (g : Z -> R) i := sum (fun j => g j * p j) (i + 1) (size m) / p i.

  Lemma weighted_ok g G rest l : (forall j, g j ∈ G j) -> forall i,
    (0 <= i)%Z -> (i + Z.of_nat (length l) <= size m)%Z -> encloses (fun j => p (j + 1)%Z / p j) i l ->
    share g (i + Z.of_nat (length l)) ∈ rest -> share g i ∈ weighted G rest i l.
  Proof.
    intros HG. induction l as [|ratio l IH]; intros i Hi Hl H Hrest; [now rewrite Z.add_0_r in Hrest|].
    cbn [length weighted] in *. replace (share g i) with (p (i + 1)%Z / p i * (g (i + 1)%Z + share g (i + 1))).
    - apply mul_ok, add_ok, IH; try (apply H || apply HG || lia).
      now replace (i + 1 + Z.of_nat (length l))%Z with (i + Z.of_nat (S (length l)))%Z by lia.
    - unfold share. rewrite (sum_first _ (i + 1)) by lia. field. split; apply Rgt_not_eq, He; lia.
  Qed.

  Lemma weighted_above_ok (x : float) kind twist edge g G t top ratios :
    x <= lambda -> (0 <= twist <= edge)%Z -> (edge <= size m)%Z -> encloses (fun j => p (j + 1)%Z / p j) twist ratios ->
    (forall j, g j ∈ G j) -> t ∈ top -> (forall j, (0 <= j <= size m)%Z -> 0 <= g j <= t) ->
    whenever (weighted_above x kind twist edge G top ratios) (inside (share g twist)).
  Proof.
    intros Hx Htwist Hedge Hratios HG Ht Hg.
    apply (whenever_bind (close_ok bits c x Hc Hm He Hx kind edge ltac:(lia))). intros o [_ Hmass].
    apply (whenever_bind Hmass). intros M HM. apply whenever_require. intros E%Z.eqb_eq.
    apply weighted_ok; try (assumption || lia). rewrite E. pose proof (frequency_pos He edge ltac:(lia)) as pos.
    assert (terms : forall j, (edge + 1 <= j <= size m)%Z -> 0 <= g j * p j <= t * p j).
    { intros j Hj. generalize (Hg j ltac:(lia)), (frequency_pos He j ltac:(lia)). nra. }
    split; cbn [lo hi].
    - rewrite zero_real. apply le_div; [easy|]. rewrite Rmult_0_l. apply sum_nonneg, terms.
    - apply Rle_trans with (t * M); [|apply mul_ok; auto with enclosure].
      apply Rle_trans with (t * beyond m p edge); [|generalize (Hg edge ltac:(lia)); nra].
      unfold share, beyond, Rdiv. rewrite <- Rmult_assoc, <- sum_scal.
      apply Rmult_le_compat_r; [now apply Rlt_le, Rinv_0_lt_compat | apply sum_le, terms].
  Qed.
End Summaries.

Lemma total_around {m lambda p} g k :
  equilibrium m lambda p -> (0 <= k <= size m)%Z ->
  let N := size m in
  let p' := reversed N p in
  total m (fun i => g i * p i) =
  p k * (g k + sum (fun j => g j * p j) (k + 1) N / p k
             + sum (fun j => reversed N g j * p' j) (N - k + 1) N / p' (N - k)%Z).
Proof.
  intros He Hk. pose proof (frequency_pos He k Hk). cbv zeta. rewrite reversed_twice. unfold reversed.
  rewrite (sum_mirror (fun j => g j * p j)), Z.sub_diag, total_sum, (sum_around _ 0 k) by lia.
  replace (size m - (size m - k + 1))%Z with (k - 1)%Z by lia. field. lra.
Qed.
