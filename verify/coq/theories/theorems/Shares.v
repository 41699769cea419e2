(** The equilibrium splits each bond into two shares, and the two shares of a class add up to its diagonal entry. *)

From CrowKimura Require Export Flux.

Definition bond m i := forward m i * backward m (i + 1).
Definition diagonal m x i := x - fitness m i + (forward m i + backward m i).

(** The shares of class i in the bonds to i + 1 and to i - 1. *)
Definition backflow m p i := forward m i - drain m p i.
Definition pivot m lambda p i := diagonal m lambda i - backflow m p i.

(** Two splits of one bond: if one share is at most d smaller (or larger), the other is not much larger (or smaller). *)
Lemma other_share (above : bool) inner outer inner' outer' d :
  let (s, taken) := if above then (1, d) else (-1, 0) in
  inner' * outer' = inner * outer -> 0 < inner -> 0 < inner' -> 0 <= d -> s * (outer - outer') <= d ->
  0 < outer - taken -> s * (inner' - inner) <= inner * d / (outer - taken).
Proof.
  destruct above; intros E H H' Hd near pos; apply le_div; try easy; [nra|].
  destruct (Rle_dec inner' inner); [|nra]. assert (inner' * outer' <= inner' * (outer + d)) by nra. nra.
Qed.

Section Equilibrium.
  Context {m : model} {lambda : R} {p : Z -> R} (Hm : irreducible m) (He : equilibrium m lambda p).

  Lemma bond_pos i : (0 <= i < size m)%Z -> 0 < bond m i.
  Proof. intros Hi. apply Rmult_lt_0_compat; now apply Hm. Qed.

  Lemma shares i :
    (0 <= i < size m)%Z ->
    0 < backflow m p i /\ 0 < pivot m lambda p (i + 1) /\ backflow m p i * pivot m lambda p (i + 1) = bond m i.
  Proof.
    intros Hi. destruct (eliminate Hm He (i + 1) ltac:(lia)) as (pos & _ & E & _). rewrite Z.add_simpl_r in E.
    replace (pivot m lambda p (i + 1)) with (backward m (i + 1) + surplus m lambda p (i + 1))
      by (unfold pivot, diagonal, backflow, surplus; ring).
    assert (H : backflow m p i * (backward m (i + 1) + surplus m lambda p (i + 1)) = bond m i)
      by (unfold backflow, bond; rewrite E; field; lra).
    pose proof (bond_pos i Hi). repeat split; [nra | easy ..].
  Qed.

  Lemma backflow_below i most least :
    (0 < i <= size m)%Z -> bond m (i - 1) <= most -> 0 < least <= pivot m lambda p i ->
    backflow m p (i - 1) <= most / least.
  Proof.
    intros Hi Hmost Hleast. destruct (shares (i - 1)) as (? & ? & ?); [lia|]. rewrite Z.sub_add in *.
    apply le_div; [easy | nra].
  Qed.

  Definition dominant x i := 0 <= diagonal m x i /\ 2 * (bond m (i - 1) + bond m i) <= diagonal m x i * diagonal m x i.

  Lemma dominance x first last :
    x <= lambda -> (0 < first <= last)%Z -> (last <= size m)%Z -> (forall i, (first <= i <= last)%Z -> dominant x i) ->
    backflow m p last <= sqrt (bond m last) -> backflow m p (first - 1) <= sqrt (bond m (first - 1)).
  Proof.
    intros Hx Hfirst Hlast H start.
    apply (downward (fun i => backflow m p i <= sqrt (bond m i)) (first - 1) last start); [|lia].
    intros i Hi IH. destruct (H (i + 1)%Z) as [nonneg square]; [lia|]. rewrite Z.add_simpl_r in square.
    destruct (shares i) as (pos & _ & E); [lia|]. pose proof (bond_pos i ltac:(lia)) as Hb.
    assert (Hb' : 0 <= bond m (i + 1)).
    { destruct (Z.eq_dec (i + 1) (size m)) as [-> | ?]; [|apply Rlt_le, bond_pos; lia].
      unfold bond. rewrite (forward_last Hm). lra. }
    pose proof (sqrt_lt_R0 _ Hb) as Hv. pose proof (sqrt_sqrt _ (Rlt_le _ _ Hb)). pose proof (sqrt_sqrt _ Hb').
    set (v := sqrt (bond m i)) in *. set (u := sqrt (bond m (i + 1))) in *.
    assert (u + v <= diagonal m x (i + 1)).
    { apply Rsqr_incr_0_var; [|easy]. generalize (Rle_0_sqr (u - v)). unfold Rsqr. lra. }
    assert (Hp : v <= pivot m lambda p (i + 1)) by (unfold pivot, diagonal in *; lra).
    apply Rmult_le_reg_r with (1 := Hv). generalize (Rmult_le_compat_l _ _ _ (Rlt_le _ _ pos) Hp). lra.
  Qed.
End Equilibrium.
Arguments dominant : clear implicits.
