(** On a tail of fitness 0, with the mean fitness near 0, the population is as mutation alone would spread it. *)

From CrowKimura Require Export Flux BinomialFacts.

(** The mass from class i on, per unit of p_i, if the mean fitness is x and the fitness from there on is 0. *)
Definition tail_step m x i V := 1 + forward m (i - 1) * V / (backward m i + x * V).
Definition tail_mass m x i : R :=
  nat_rect (fun _ => R) 1 (fun k => tail_step m x (size m - Z.of_nat k)) (Z.to_nat (size m - i)).

Definition is_tail_mass m x n (V : Z -> R) :=
  V (size m) = 1 /\ forall i, (n <= i < size m)%Z -> V i = tail_step m x (i + 1) (V (i + 1)%Z).

Lemma tail_mass_ok m x n : is_tail_mass m x n (tail_mass m x).
Proof.
  unfold tail_mass. split; [now rewrite Z.sub_diag|]. intros i Hi.
  replace (Z.to_nat (size m - i)) with (S (Z.to_nat (size m - (i + 1)))) by lia. cbn [nat_rect]. f_equal. lia.
Qed.

Lemma blurred_step eta theta u h :
  0 <= eta <= 1 / 2 -> 0 <= theta <= 1 -> - eta <= u <= eta -> 1 - theta <= h <= 1 + theta ->
  1 - (theta + 4 * eta) <= h / (1 + u) <= 1 + (theta + 4 * eta).
Proof.
  intros He Ht Hu Hh. split; [apply le_div | apply div_le]; try lra.
  - assert (0 <= (theta + 4 * eta) * (u + eta)) by (apply Rmult_le_pos; lra).
    assert (0 <= eta * (3 - theta - 4 * eta)) by (apply Rmult_le_pos; lra). lra.
  - assert (0 <= (theta + 4 * eta) * (u + eta)) by (apply Rmult_le_pos; lra).
    assert (0 <= eta * (3 - theta - 4 * eta)) by (apply Rmult_le_pos; lra). lra.
Qed.

Section Tail.
  Context {N : Z} {r : Z -> R} {mu mu_back : R}.
  Local Notation m := (crow_kimura N r mu mu_back).
  Context (HN : (1 <= N)%Z) (Hmu : 0 < mu) (Hback : 0 < mu_back).
  Local Notation S := (tail_mass m 0).

  Let Hm : irreducible m := crow_kimura_irreducible N r mu mu_back HN Hmu Hback.
  Let N_pos : 0 < IZR N := IZR_lt 0 N ltac:(lia).
  Let ratio i := forward m i / backward m (i + 1).

  Lemma ratio_pos i : (0 <= i < N)%Z -> 0 < ratio i.
  Proof. intros Hi. apply Rdiv_lt_0_compat; now apply Hm. Qed.

  Lemma backward_rises i j : (i <= j)%Z -> backward m i <= backward m j.
  Proof. intros H%IZR_le. apply Rmult_le_compat_r; [now apply Rlt_le, Rinv_0_lt_compat | nra]. Qed.

  Lemma ratio_falls i : (0 <= i < N)%Z -> ratio (i + 1) <= ratio i.
  Proof.
    intros Hi. pose proof (backward_rises (i + 1) (i + 1 + 1) ltac:(lia)) as rises.
    destruct (proj2 (proj2 (proj2 Hm)) i Hi) as [_ pos]. apply div_le; [lra|].
    apply Rle_trans with (ratio i * backward m (i + 1)); [|now apply Rmult_le_compat_l; [apply Rlt_le, ratio_pos|]].
    replace (_ * _) with (forward m i) by (unfold ratio; field; lra).
    apply Rmult_le_compat_r; [now apply Rlt_le, Rinv_0_lt_compat | rewrite plus_IZR; lra].
  Qed.

  Lemma neutral_step i : (0 <= i < N)%Z -> S i = 1 + ratio i * S (i + 1).
  Proof.
    intros Hi. rewrite (proj2 (tail_mass_ok m 0 0) i Hi). unfold tail_step, ratio.
    rewrite Z.add_simpl_r, Rmult_0_l, Rplus_0_r. unfold Rdiv. ring.
  Qed.

  Lemma neutral_last : S N = 1.
  Proof. apply (tail_mass_ok m 0 0). Qed.

  Lemma neutral_falls i : (0 <= i <= N - 1)%Z -> 1 <= S (i + 1) <= S i.
  Proof.
    revert i. apply downward.
    - rewrite (neutral_step (N - 1)), Z.sub_add, neutral_last by lia. generalize (ratio_pos (N - 1) ltac:(lia)). lra.
    - intros i Hi IH. split; [lra|]. rewrite (neutral_step i) by lia. rewrite (neutral_step (i + 1)) at 1 by lia.
      apply Rplus_le_compat_l, Rmult_le_compat; [apply Rlt_le, ratio_pos | | apply ratio_falls |]; (lia || lra).
  Qed.

  Lemma neutral_first : S 0 = powerRZ (1 + mu / mu_back) N.
  Proof.
    set (w k := choose N k * (mu / mu_back) ^ Z.to_nat k * 1 ^ Z.to_nat (N - k)).
    assert (H : forall i, (0 <= i <= N)%Z -> S i * w i = sum w i N).
    { apply downward; [rewrite sum_one, neutral_last; ring|]. intros i Hi IH.
      rewrite sum_first, <- IH, neutral_step by lia. enough (ratio i * w i = w (i + 1)%Z) as <- by ring.
      assert (0 < IZR (i + 1)) by (apply IZR_lt; lia). unfold w, ratio. rewrite !pow1, pow_next by lia.
      replace (choose N (i + 1)) with ((IZR N - IZR i) * choose N i / IZR (i + 1))
        by (rewrite <- binomial_next; field; lra).
      simpl. field. lra. }
    rewrite <- (Z2Nat.id N) at 2 by lia. rewrite <- pow_powerRZ, Rplus_comm, <- binomial_theorem by lia. fold w.
    rewrite <- H by lia. unfold w. rewrite binomial_first, pow1 by lia. simpl. ring.
  Qed.

  Variable n : Z.
  Hypothesis Hn : (0 < n <= N)%Z.

  (** Bounds on the surplus anywhere in the tail, and on the relative effect of x on its mass. *)
  Definition swing x := 2 * (Rabs x * S n).
  Definition blur x := 4 * IZR N * (swing x / backward m n).

  Lemma neutral_range i : (n <= i <= N)%Z -> 1 <= S i <= S n.
  Proof.
    revert i. apply upward; [|intros i Hi; generalize (neutral_falls i ltac:(lia)); lra].
    generalize (neutral_falls (n - 1) ltac:(lia)). rewrite Z.sub_add. lra.
  Qed.

  Lemma near_neutral x V :
    is_tail_mass m x n V -> blur x <= 1 ->
    Rabs (V n - S n) <= blur x * S n /\
    forall i, (n <= i <= N)%Z -> Rabs (x * V i) <= swing x /\ 0 < backward m i + x * V i.
  Proof.
    intros [last step]. unfold blur. set (eta := swing x / _). intros small. pose proof (backward_pos Hm n Hn) as Hb.
    assert (E : swing x = eta * backward m n) by (unfold eta; field; lra).
    pose proof (neutral_range n ltac:(lia)) as [Sn _]. pose proof (Rabs_pos x) as Hx.
    assert (Heta : 0 <= eta) by (apply le_div; [easy | unfold swing; clear - Sn Hx; nra]).
    set (theta i := 4 * eta * (IZR N - IZR i)).
    assert (Htheta : forall i, (0 <= i <= N)%Z -> 0 <= theta i <= 4 * IZR N * eta).
    { intros i [H0%IZR_le H1%IZR_le]. unfold theta. clear - Heta H0 H1. nra. }
    assert (half : eta <= 1 / 2) by (generalize (IZR_le _ _ HN); clear - Heta small; nra).
    set (near i := (1 - theta i) * S i <= V i <= (1 + theta i) * S i).
    assert (bounded : forall i, (n <= i <= N)%Z -> near i ->
              Rabs (x * V i) <= swing x /\ swing x <= eta * backward m i /\ 0 < backward m i + x * V i).
    { intros i Hi H. pose proof (Htheta i ltac:(lia)) as Ht. pose proof (neutral_range i Hi) as HS.
      assert (HV : 0 <= V i <= 2 * S n) by (unfold near in H; clear - H Ht HS small; nra).
      assert (B : Rabs (x * V i) <= swing x).
      { rewrite Rabs_mult, (Rabs_pos_eq (V i)) by easy. generalize (Rmult_le_compat_l _ _ _ Hx (proj2 HV)).
        unfold swing. lra. }
      pose proof (backward_rises n i (proj1 Hi)) as rises. split; [easy|].
      split; [rewrite E; now apply Rmult_le_compat_l|].
      generalize (Rmult_le_compat_r _ _ _ (Rlt_le _ _ Hb) half), (Rle_abs (- (x * V i))). rewrite Rabs_Ropp. lra. }
    assert (H : forall i, (n <= i <= N)%Z -> near i).
    { apply downward; [unfold near, theta; change (V N = 1) in last; rewrite last, neutral_last; lra|].
      intros i Hi IH. destruct (bounded (i + 1)%Z ltac:(lia) IH) as (B & B' & pos).
      pose proof (neutral_range (i + 1) ltac:(lia)) as [HS _]. pose proof (backward_pos Hm (i + 1) ltac:(simpl; lia)).
      pose proof (Htheta (i + 1)%Z ltac:(lia)). pose proof (Htheta i ltac:(lia)) as [Ht _].
      assert (G : 1 - theta i <= V (i + 1)%Z / S (i + 1) / (1 + x * V (i + 1)%Z / backward m (i + 1)) <= 1 + theta i).
      { replace (theta i) with (theta (i + 1)%Z + 4 * eta) by (unfold theta; rewrite plus_IZR; ring).
        unfold near in IH. generalize (Rle_abs (x * V (i + 1)%Z)), (Rle_abs (- (x * V (i + 1)%Z))). rewrite Rabs_Ropp.
        intros. apply blurred_step; try lra; (split; [apply le_div | apply div_le]); lra. }
      set (h := _ / (1 + _)) in G. unfold near. rewrite (step i Hi), neutral_step by lia.
      replace (tail_step _ _ _ _) with (1 + ratio i * S (i + 1) * h)
        by (unfold tail_step, h, ratio; rewrite Z.add_simpl_r; field; lra).
      assert (Hk : 0 < ratio i * S (i + 1)) by (apply Rmult_lt_0_compat; [apply ratio_pos; lia | lra]).
      revert G Hk Ht. generalize (ratio i * S (i + 1)), h, (theta i). clear. intros. nra. }
    split; [|intros i Hi; split; apply (bounded i Hi (H i Hi))].
    generalize (H n ltac:(lia)), (Rmult_le_compat_r (S n) _ _ ltac:(lra) (proj2 (Htheta n ltac:(lia)))).
    unfold near. intros. apply Rabs_le. lra.
  Qed.

  Context {lambda : R} {p : Z -> R} (He : equilibrium m lambda p).
  Hypothesis Hzero : forall i, (n <= i <= N)%Z -> r i = 0.

  Lemma tail_surplus i : (n <= i <= N)%Z -> surplus m lambda p i = lambda * (1 + beyond m p i).
  Proof.
    intros Hi. destruct (level Hm He i lambda lambda); [simpl; lia | simpl; intros j Hj; rewrite Hzero by lia; lra|].
    unfold surplus. cbn [fitness crow_kimura]. rewrite Hzero by easy. lra.
  Qed.

  Lemma true_tail_mass : is_tail_mass m lambda n (fun i => 1 + beyond m p i).
  Proof.
    split; [rewrite beyond_last; ring|]. intros i Hi. simpl in Hi.
    destruct (eliminate Hm He (i + 1) ltac:(simpl; lia)) as (_ & E & _ & mass). unfold tail_step.
    rewrite Z.add_simpl_r in *. rewrite mass, E, tail_surplus by lia. unfold Rdiv. ring.
  Qed.

  (** What the tail would drain at x bounds what it does drain. *)
  Lemma tail_drain x :
    blur x <= 1 ->
    (x <= lambda -> x * (tail_mass m x n - 1) <= drain m p n) /\
    (lambda <= x -> drain m p n <= x * (tail_mass m x n - 1)).
  Proof.
    intros small. destruct (near_neutral x _ (tail_mass_ok m x n) small) as [_ H].
    destruct (tail_mass_ok m x n) as [last step]. set (V := tail_mass m x) in *.
    apply (downward (fun i => (x <= lambda -> x * (V i - 1) <= drain m p i) /\
                              (lambda <= x -> drain m p i <= x * (V i - 1))) n (size m)); [| | simpl; lia].
    - rewrite last, (drain_last Hm). lra.
    - intros i Hi IH. rewrite (step i Hi). simpl in Hi. destruct (H (i + 1)%Z) as [_ pos]; [lia|].
      destruct (eliminate Hm He (i + 1) ltac:(simpl; lia)) as (pos' & _ & E & _). unfold tail_step.
      rewrite Z.add_simpl_r in *. rewrite E.
      replace (x * (1 + _ - 1)) with (forward m i * (x * V (i + 1)%Z) / (backward m (i + 1) + x * V (i + 1)%Z))
        by (field; lra).
      destruct (proj2 (proj2 (proj2 Hm)) i ltac:(simpl; lia)). pose proof (Hzero (i + 1)%Z ltac:(lia)) as zero.
      change (r (i + 1)%Z) with (fitness m (i + 1)) in zero.
      split; intros; apply drain_monotone; unfold surplus in *; lra.
  Qed.
End Tail.
