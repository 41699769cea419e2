(** The quantities that elimination from class N downwards computes, taken at the true equilibrium.

    The classes below the twist are those above it in the mirrored model, so only one side is treated. *)

From CrowKimura Require Export Balance.

(** Per unit of p_i: the net flow from class i to i + 1, and the mass of the classes above i. *)
Definition drain m (p : Z -> R) i := forward m i - from_above m p i / p i.
Definition beyond m (p : Z -> R) i := sum p (i + 1) (size m) / p i.

(** The pivot of class i is [backward m i + surplus]. *)
Definition surplus m lambda p i := lambda - fitness m i + drain m p i.

(** Twice the entry that joins i and i + 1 in the matrix's symmetric part, and the outflow less the two such entries. *)
Definition exchange m i := forward m i + backward m (i + 1).
Definition imbalance m i := forward m i + backward m i - (exchange m (i - 1) + exchange m i) / 2.

Lemma drain_monotone f b s s' : 0 <= f -> 0 <= b -> 0 < b + s -> s <= s' -> f * s / (b + s) <= f * s' / (b + s').
Proof.
  intros Hf Hb Hs Hs'.
  replace (f * s' / (b + s')) with (f * s / (b + s) + f * b * (/ (b + s) - / (b + s'))) by (field; lra).
  assert (/ (b + s') <= / (b + s)) by (apply Rinv_le_contravar; lra). assert (0 <= f * b) by nra. nra.
Qed.

Lemma div_le x y c : 0 < y -> x / y <= c <-> x <= c * y.
Proof. intros Hy. replace x with (x / y * y) at 2 by (field; lra). nra. Qed.

Lemma le_div x y c : 0 < y -> c <= x / y <-> c * y <= x.
Proof. intros Hy. replace x with (x / y * y) at 2 by (field; lra). nra. Qed.

Section Equilibrium.
  Context {m : model} {lambda : R} {p : Z -> R} (Hm : irreducible m) (He : equilibrium m lambda p).
  Local Notation N := (size m).

  Lemma drain_last : drain m p N = 0.
  Proof. unfold drain, from_above. rewrite (forward_last Hm). compare_classes. lra. Qed.

  Lemma beyond_last : beyond m p N = 0.
  Proof. unfold beyond. rewrite sum_empty by lia. lra. Qed.

  Lemma drain_le i : (0 <= i <= N)%Z -> drain m p i <= forward m i.
  Proof.
    intros Hi. unfold drain. enough (0 <= from_above m p i / p i) by lra. apply le_div; [now apply He|].
    unfold from_above. compare_classes; [|lra].
    generalize (backward_pos Hm (i + 1) ltac:(lia)), (frequency_pos He (i + 1) ltac:(lia)). nra.
  Qed.

  Lemma beyond_nonneg i : (0 <= i <= N)%Z -> 0 <= beyond m p i.
  Proof.
    intros Hi. apply le_div; [now apply He|]. rewrite Rmult_0_l. apply sum_nonneg. intros. apply Rlt_le, He. lia.
  Qed.

  Lemma eliminate i :
    (0 < i <= N)%Z ->
    let s := surplus m lambda p i in
    0 < backward m i + s /\
    p i / p (i - 1)%Z = forward m (i - 1) / (backward m i + s) /\
    drain m p (i - 1) = forward m (i - 1) * s / (backward m i + s) /\
    beyond m p (i - 1) = p i / p (i - 1)%Z * (1 + beyond m p i).
  Proof.
    intros Hi s. pose proof (frequency_pos He i ltac:(lia)). pose proof (frequency_pos He (i - 1) ltac:(lia)).
    pose proof (forward_pos Hm (i - 1) ltac:(lia)).
    assert (pivot : backward m i + s = forward m (i - 1) * p (i - 1)%Z / p i).
    { generalize (balance He i ltac:(lia)). unfold from_below. compare_classes. intros E.
      apply Rmult_eq_reg_r with (p i); [|lra]. unfold s, surplus, drain. field_simplify; lra. }
    rewrite pivot. repeat split.
    - apply Rdiv_lt_0_compat; nra.
    - field. lra.
    - replace s with (forward m (i - 1) * p (i - 1)%Z / p i - backward m i) by lra.
      unfold drain, from_above. rewrite Z.sub_add. compare_classes. field. lra.
    - unfold beyond. rewrite Z.sub_add, sum_first by lia. field. lra.
  Qed.

  Lemma drain_sum i : (0 <= i <= N)%Z -> drain m p i * p i = sum (fun j => (lambda - fitness m j) * p j) (i + 1) N.
  Proof. intros Hi. rewrite <- (net_flow Hm He) by easy. unfold drain. field. now apply Rgt_not_eq, He. Qed.

  (** The level closure: bounds on lambda - r above class i tie the mass there to the drain. *)
  Lemma level i least most :
    (0 <= i <= N)%Z -> (forall j, (i < j <= N)%Z -> least <= lambda - fitness m j <= most) ->
    least * beyond m p i <= drain m p i <= most * beyond m p i.
  Proof.
    intros Hi H. pose proof (frequency_pos He i Hi).
    assert (E : forall c, c * beyond m p i * p i = sum (fun j => c * p j) (i + 1) N).
    { intros c. rewrite sum_scal. unfold beyond. field. lra. }
    split; apply Rmult_le_reg_r with (p i); auto; rewrite E, drain_sum by easy; apply sum_le; intros j Hj;
      apply Rmult_le_compat_r; (apply H || apply Rlt_le, He); lia.
  Qed.

  (** One step of the elimination, in terms of the flow back, [forward - drain]. *)
  Lemma backflow_step i product pivot :
    (0 < i <= N)%Z -> forward m (i - 1) * backward m i <= product -> 0 < pivot <= backward m i + surplus m lambda p i ->
    forward m (i - 1) - drain m p (i - 1) <= product / pivot.
  Proof.
    intros Hi Hproduct Hpivot. pose proof (drain_le (i - 1) ltac:(lia)) as Hw. apply le_div; [easy|].
    destruct (eliminate i Hi) as (pos & _ & E & _). set (s := surplus m lambda p i) in *.
    assert ((forward m (i - 1) - drain m p (i - 1)) * (backward m i + s) = forward m (i - 1) * backward m i)
      by (rewrite E; field; lra).
    nra.
  Qed.

  (** The periodic closure. The sequence y bounds the pivots of the matrix's symmetric part, with [gap] to spare.
      An exchange above [least] adds as much to the diagonal as it can take from a pivot. *)
  Section SymmetricPart.
    Variables (edge : Z) (y : Z -> R) (gap least most : R).
    Hypothesis Hedge : (0 <= edge < N)%Z.
    Hypothesis Hgap : 0 < gap.
    Hypothesis Hexchange : forall i, (edge <= i <= N)%Z -> least <= exchange m i <= most.
    Hypothesis Hy : forall i, (edge < i <= N)%Z ->
      0 < y i /\ 0 < y (i + 1)%Z /\
      y i + gap + least * least / (4 * y (i + 1)%Z) <= lambda - fitness m i + (least + imbalance m i).

    Let squares i := sum (fun j => p j * p j) (i + 1) N.
    Let d i := (exchange m i - least) / 2.

    Lemma d_nonneg i : (edge <= i <= N)%Z -> 0 <= d i.
    Proof. intros ?%Hexchange. unfold d. lra. Qed.

    Lemma energy i :
      (edge <= i <= N - 1)%Z ->
      gap * squares i + (y (i + 1)%Z + d i) * (p (i + 1)%Z * p (i + 1)%Z) <= forward m i * p i * p (i + 1)%Z.
    Proof.
      assert (row : forall i, (edge <= i < N)%Z ->
        (y (i + 1)%Z + gap + least * least / (4 * y (i + 1 + 1)%Z) + d i + d (i + 1)) * (p (i + 1)%Z * p (i + 1)%Z)
        <= (forward m i * p i + from_above m p (i + 1)) * p (i + 1)%Z).
      { intros j Hj. generalize (balance He (j + 1) ltac:(lia)). unfold from_below. rewrite Z.add_simpl_r.
        compare_classes. intros ->. destruct (Hy (j + 1)%Z) as (_ & _ & step); [lia|].
        unfold imbalance in step. rewrite Z.add_simpl_r in step. unfold d. nra. }
      revert i. apply downward; unfold squares.
      - generalize (row (N - 1)%Z ltac:(lia)). unfold from_above. rewrite Z.sub_add, sum_one. compare_classes.
        destruct (Hy N) as (_ & ? & _); [lia|].
        assert (0 <= least * least / (4 * y (N + 1)%Z)) by (apply le_div; nra).
        pose proof (d_nonneg N ltac:(lia)). nra.
      - intros i Hi IH. rewrite sum_first by lia. generalize (row i ltac:(lia)). unfold from_above. compare_classes.
        destruct (Hy (i + 1)%Z) as (_ & Hy' & _); [lia|]. pose proof (d_nonneg (i + 1) ltac:(lia)).
        set (u := p (i + 1)%Z) in *. set (v := p (i + 1 + 1)%Z) in *. set (y' := y (i + 1 + 1)%Z) in *.
        assert (least * (u * v) - y' * (v * v) <= least * least / (4 * y') * (u * u)).
        { replace (_ / _ * _) with (least * u * (least * u) / (4 * y')) by (field; lra).
          apply le_div; [lra|]. generalize (Rle_0_sqr (least * u - 2 * y' * v)). unfold Rsqr. lra. }
        assert (0 <= d (i + 1) * ((u - v) * (u - v))) by (apply Rmult_le_pos; [easy | apply Rle_0_sqr]).
        unfold d, exchange in *. lra.
    Qed.

    Lemma squares_nonneg i : 0 <= squares i.
    Proof. apply sum_nonneg. intros. nra. Qed.

    Lemma symmetric_pivot : y (edge + 1)%Z <= backward m (edge + 1) + surplus m lambda p (edge + 1).
    Proof.
      destruct (eliminate (edge + 1) ltac:(lia)) as (pos & E & _). rewrite Z.add_simpl_r in E.
      set (e := _ + surplus _ _ _ _) in *. pose proof (frequency_pos He edge ltac:(lia)).
      pose proof (frequency_pos He (edge + 1) ltac:(lia)). pose proof (energy edge ltac:(lia)) as H1.
      replace (forward m edge) with (p (edge + 1)%Z / p edge * e) in H1 by (rewrite E; field; lra).
      replace (_ / _ * e * _) with (e * p (edge + 1)%Z) in H1 by (field; lra).
      apply Rmult_le_reg_r with (p (edge + 1)%Z * p (edge + 1)%Z); [nra|].
      generalize (squares_nonneg edge), (d_nonneg edge ltac:(lia)). nra.
    Qed.

    Let K := most / gap * (most / gap).

    Lemma squares_le i : (edge <= i <= N)%Z -> squares i <= K * (p i * p i).
    Proof.
      intros Hi. destruct (Z.eq_dec i N) as [-> | ?]; [unfold squares, K; rewrite sum_empty by lia; nra|].
      pose proof (energy i ltac:(lia)) as E. destruct (Hy (i + 1)%Z) as (? & _); [lia|].
      pose proof (Hexchange i ltac:(lia)) as [_ Hmost]. unfold exchange in Hmost.
      pose proof (d_nonneg i ltac:(lia)). pose proof (backward_pos Hm (i + 1) ltac:(lia)).
      assert (0 < p i * p (i + 1)%Z) by (apply Rmult_lt_0_compat; apply He; lia).
      assert (first : p (i + 1)%Z * p (i + 1)%Z <= squares i)
        by (apply (sum_term_le (fun j => p j * p j)); [intros; nra | lia]).
      assert (bound : squares i <= most / gap * p i * p (i + 1)%Z).
      { replace (_ * _ * _) with (most * (p i * p (i + 1)%Z) / gap) by (field; lra). apply le_div; nra. }
      generalize (Rle_0_sqr (most / gap * p i - p (i + 1)%Z)). unfold K, Rsqr. lra.
    Qed.

    Lemma symmetric_mass : beyond m p edge <= 2 * K + 1.
    Proof.
      assert (HK : 0 <= K) by (unfold K; nra). set (mass i := sum p (i + 1) N).
      assert (root : forall i, (edge <= i <= N)%Z ->
                mass i * mass i <= (4 * K + 3) * squares i -> mass i <= (2 * K + 1) * p i).
      { intros i Hi H. pose proof (squares_le i Hi). pose proof (frequency_pos He i ltac:(lia)).
        apply Rsqr_incr_0_var; [unfold Rsqr|]; nra. }
      apply div_le; [apply He; lia|]. apply root; [lia|].
      apply (downward (fun i => mass i * mass i <= (4 * K + 3) * squares i) edge N); [| |lia].
      - unfold mass, squares. rewrite !sum_empty by lia. lra.
      - intros i Hi IH. specialize (root (i + 1)%Z ltac:(lia) IH). pose proof (frequency_pos He (i + 1) ltac:(lia)).
        unfold mass, squares in *. rewrite !(sum_first _ (i + 1)) by lia. nra.
    Qed.
  End SymmetricPart.
End Equilibrium.
